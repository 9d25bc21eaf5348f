import pytest

from relib.files.cells import as_text


@pytest.mark.parametrize("padding", ["", " ", "\t", "\r"])
@pytest.mark.parametrize("sign", "=+-@＝＋－＠")
def test_what_could_be_a_formula_is_kept_as_text(sign, padding):
    assert as_text(f"{padding}{sign}A1") == f"'{padding}{sign}A1"


@pytest.mark.parametrize("cell", ["", " ", "R", "a=b", "'=A1", "1-2"])
def test_other_text_is_written_as_it_is(cell):
    assert as_text(cell) == cell
