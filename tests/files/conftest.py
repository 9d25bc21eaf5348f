import pytest

from relib.seismic import read_record


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **given):
        path = tmp_path / "record.txt"
        path.write_bytes(text.encode(encoding))
        return read_record(path, **given)

    return read
