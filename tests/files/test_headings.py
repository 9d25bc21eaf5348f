import numpy as np
import pytest

from relib.seismic import read_record


@pytest.mark.parametrize("heading", ["1940 NS", "1995 Kobe", "100 Hz"])
def test_a_heading_that_begins_with_a_number_is_no_spoilt_row(tmp_path, heading):
    values = np.random.default_rng(1).normal(0, 1, 300).round(4)
    (tmp_path / "record.txt").write_text("\n".join([heading, *map(str, values)]))
    assert read_record(tmp_path / "record.txt", 0.01, "m/s2").acceleration == pytest.approx(values)
