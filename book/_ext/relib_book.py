"""The book's Sphinx extension: fresh numbers, drawn frames, and solutions that fold their code."""

import os
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx_exercise.nodes import solution_node


def prepare_kernels(app: Sphinx) -> None:
    """Kernels inherit this environment."""
    os.environ["RELIB_BOOK_PAGES"] = str(Path(app.outdir) / "book")
    os.environ["TQDM_DISABLE"] = "1"
    os.environ.setdefault(
        "OPENBLAS_NUM_THREADS", "1"
    )  # the notebooks already run side by side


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


def fold_solution_code(app: Sphinx, doctree: nodes.document) -> None:
    """Move the code cells tagged ``solution`` into the solution before them.

    JupyterLab cannot fold a directive that spans cells, so the notebooks keep the two apart.
    """
    for solution in list(doctree.findall(solution_node)):
        siblings = solution.parent.children
        for cell in siblings[siblings.index(solution) + 1 :]:
            if "tag_solution" not in cell.get("classes", ()):
                break
            solution.parent.remove(cell)
            solution.append(cell)


def drop_thebe(
    app: Sphinx, name: str, template: str, context: dict[str, Any], *_: Any
) -> None:
    """Jupyter Book adds scripts for a remote kernel, twice over, even though we use none."""
    scripts = context["script_files"]
    scripts[:] = [
        s for s in scripts if "thebe" not in f"{s.filename} {s.attributes}".lower()
    ]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", prepare_kernels)
    app.connect("env-get-outdated", rerun_everything)
    app.connect("env-before-read-docs", share_the_work)
    app.connect("doctree-read", fold_solution_code, priority=100)
    app.connect("html-page-context", drop_thebe, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
