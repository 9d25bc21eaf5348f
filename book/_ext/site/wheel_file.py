"""Builds relib's wheel, with no network."""

import shutil
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.errors import ExtensionError


def version(app: Sphinx) -> str:
    text = Path(app.srcdir, "pyproject.toml").read_text(encoding="utf-8")
    return tomllib.loads(text)["project"]["version"]


def wheel_name(app: Sphinx) -> str:
    return f"relib-{version(app)}-py3-none-any.whl"


def build_wheel(app: Sphinx, folder: Path) -> Path:
    # In a copy, since setuptools would pack the stale files of an earlier build.
    with tempfile.TemporaryDirectory() as copy:
        for package in ("relib", "book/relib_book"):
            shutil.copytree(Path(app.srcdir, package), Path(copy, package))
        for name in ("pyproject.toml", "README.md"):
            shutil.copy(Path(app.srcdir, name), copy)
        options = ["--wheel", "--no-isolation", f"--outdir={folder}"]
        done = subprocess.run(
            [sys.executable, "-m", "build", *options], cwd=copy, capture_output=True, text=True
        )
    if done.returncode:
        raise ExtensionError(f"the wheel could not be built:\n{done.stdout}{done.stderr}")
    return folder / wheel_name(app)
