"""Builds a book of made-up chapters, and reads what its site holds."""

import io
import os
import shutil
import subprocess
import sys
import zipfile
import zlib

import nbformat
from built_book import ROOT
from myst_nb.core.read import read_myst_markdown_notebook

COURSE = (ROOT / "tests" / "built" / "course.md").read_text(encoding="utf-8")
DROPPED = "# FORM\n\n## The step\n\n$$\nu = 0\n$$ (eq-step)\n"
INDEX = """# Start

```{chapter-map}
3 | FORM       | 0 0 |
4 | Simulation | 0 1 | 3
```

```{downloads}
```
"""


def build(folder, chapters, solutions):
    """Builds these chapters, given as MyST by their names, with chapter 3 dropped."""
    for name in ("relib", "book/relib_book", "book/_ext", "book/_static"):
        shutil.copytree(ROOT / name, folder / name)
    for name in ("pyproject.toml", "README.md", "book/references.bib"):
        shutil.copy(ROOT / name, folder / name)
    config = (ROOT / "_config.yml").read_text(encoding="utf-8")
    listed = "".join(f"- file: book/{name}\n" for name in chapters)
    files = {
        "_config.yml": config.replace("relib_solutions: true", f"relib_solutions: {solutions}"),
        "_toc.yml": f"format: jb-book\nroot: book/index\nchapters:\n{listed}",
        "book/index.md": INDEX,
    }
    for name, text in {"03-form-wall": DROPPED, **chapters}.items():
        files[f"book/{name}.ipynb"] = nbformat.writes(read_myst_markdown_notebook(text))
    for name, text in files.items():
        (folder / name).write_text(text, encoding="utf-8")
    program = shutil.which("jupyter-book", path=os.path.dirname(sys.executable))
    command = [program, "build", folder, "--warningiserror", "--keep-going"]
    return subprocess.run(command, capture_output=True, text=True)


def unpacked(name, data):
    """A file's bytes, or those of each file that it holds."""
    if name.endswith((".zip", ".whl")):
        archive = zipfile.ZipFile(io.BytesIO(data))
        for inner in archive.namelist():
            yield from unpacked(inner, archive.read(inner))
    else:
        yield name, zlib.decompress(data.split(b"\n", 4)[4]) if name.endswith(".inv") else data


def site_files(html):
    """The name and the bytes of each file that the book's pages put on the site."""
    own = (path for path in html.rglob("*") if path.is_file() and "_static" not in path.parts)
    return [file for path in own for file in unpacked(path.name, path.read_bytes())]
