"""The book's Sphinx extension: it runs the notebooks afresh, and loads its other modules."""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from _ext.site.solutions import shows_answer_boxes

MODULES = (
    "_ext.site.cells",
    "_ext.site.chapter_map",
    "_ext.site.downloads",
    "_ext.site.dropped",
    "_ext.editions.notebooks",
    "_ext.editions.evaluated",
    "_ext.site.further",
    "_ext.site.numbering",
    "_ext.site.redirects",
    "_ext.site.search",
    "_ext.site.solutions",
    "_ext.site.typography",
)


def prepare_kernels(app: Sphinx) -> None:
    """Kernels inherit this environment."""
    os.environ["TQDM_DISABLE"] = "1"
    os.environ["RELIB_BOOK_SOLUTIONS"] = "yes" if shows_answer_boxes(app.config) else "no"
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the notebooks already run side by side


def name_the_folder(app: Sphinx, page: str, source: list[str]) -> None:
    """Tell the next kernel that it runs for the build, and where its page will be."""
    os.environ["RELIB_BOOK_PAGES"] = str((Path(app.outdir) / page).parent)


def share_the_work(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Use two processes. Sphinx hands each a run of neighbours, so deal the chapters out."""
    app.parallel = 2
    # These two keep no state while pages are read, but do not say so.
    for name in ("sphinx_multitoc_numbering", "sphinx-mathjax-offline"):
        app.extensions[name].parallel_read_safe = True
    pages[:] = pages[::2] + pages[1::2]


def rerun_everything(app: Sphinx, env: BuildEnvironment, *_: Any) -> set[str]:
    """Sphinx cannot see that a notebook depends on relib, so no page counts as up to date."""
    return env.found_docs


def drop_thebe(app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any) -> None:
    """Jupyter Book adds scripts for a remote kernel, twice over, even though we use none."""
    scripts = context["script_files"]
    scripts[:] = [s for s in scripts if "thebe" not in f"{s.filename} {s.attributes}".lower()]


def setup(app: Sphinx) -> dict[str, bool]:
    for module in MODULES:
        app.setup_extension(module)
    app.connect("builder-inited", prepare_kernels)
    app.connect("env-get-outdated", rerun_everything)
    app.connect("env-before-read-docs", share_the_work)
    app.connect("source-read", name_the_folder)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
