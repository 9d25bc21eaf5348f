"""Replaces a folder as a whole, so that it never mixes the files of two runs."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from relib.errors import ModelError


@contextmanager
def replacing(folder: Path) -> Iterator[Path]:
    """An empty folder to fill, which takes the place of `folder` only if nothing goes wrong."""
    if folder.is_symlink() or folder.is_file():
        raise ModelError(f"{folder} must be a folder of its own, since it is replaced; remove it")
    folder.parent.mkdir(parents=True, exist_ok=True)
    # A rename is a single step only within one file system, so the work is done alongside.
    with TemporaryDirectory(prefix=f"{folder.name}-unfinished-", dir=folder.parent) as scratch:
        new, old = Path(scratch, "new"), Path(scratch, "old")
        new.mkdir()
        yield new
        try:
            if folder.exists():
                folder.rename(old)
            new.rename(folder)
        finally:
            if old.exists() and not folder.exists():
                old.rename(folder)
