import ast
import importlib
import json
import subprocess
import sys
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
NOTEBOOKS = sorted([*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/sources/*.ipynb")])
MODULES = {
    ".".join(path.relative_to(folder).with_suffix("").parts).removesuffix(".__init__"): path
    for folder, package in ((ROOT, "relib"), (ROOT / "book", "relib_book"))
    for path in sorted((folder / package).rglob("*.py"))
}

BASICS = {"errors", "_checks", "_progress", "_report", "_types"}
MAY_IMPORT = {
    "probability": set(),
    "methods": {"probability", "files"},
    "optimize": set(),
    "files": set(),
    "seismic": {"files", "_moved"},
    "loads": {"probability", "methods", "_moved"},
}
MECHANICS = [
    *(f"{case}.mechanics" for case in ("wall", "web", "piers", "truss", "ageing", "surrogates")),
    *("web.panels", "web.plate", "web.girder", "truss.box", "truss.collapse"),
    *("earthquake.beam", "earthquake.frame", "earthquake.tower"),
]


def imports(module):
    """The project's modules that `module` imports, at its top or inside a function."""
    found = set()
    for node in ast.walk(ast.parse(MODULES[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            found |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "imports are absolute"
            names = (f"{node.module}.{alias.name}" for alias in node.names)
            found |= {name if name in MODULES else node.module for name in names}
    ours = {name for name in found if name.startswith("relib")}
    assert ours <= set(MODULES), "the project itself uses no path that has moved"
    return ours


@pytest.mark.parametrize("module", [name for name in MODULES if name.startswith("relib.")])
def test_the_library_imports_one_way(module):
    package = module.split(".")[1]
    allowed = MAY_IMPORT.get(package, set()) | BASICS | {package}
    assert {".".join(name.split(".")[:2]) for name in imports(module)} <= {
        f"relib.{name}" for name in allowed
    }


@pytest.mark.parametrize("module", MECHANICS)
def test_mechanics_knows_no_probability(module):
    allowed = {f"relib.{name}" for name in BASICS} | {f"relib_book.{name}" for name in MECHANICS}
    assert imports(f"relib_book.{module}") <= allowed


def test_no_import_runs_in_a_circle():
    order = TopologicalSorter({module: imports(module) for module in MODULES}).static_order()
    assert sorted(order) == sorted(MODULES)  # a circle raises CycleError


def test_importing_relib_stays_light():
    code = "import sys, relib; relib.loads, relib.seismic; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    heavy = {"matplotlib", "sympy", "ipywidgets", "IPython", "tqdm", "PIL", "loky", "relib_book"}
    assert not loaded & heavy


@pytest.mark.parametrize("name", [name for name in MODULES if MODULES[name].stem == "__init__"])
def test_the_public_names_exist(name):
    package = importlib.import_module(name)
    assert all(hasattr(package, public) for public in package.__all__)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_are_stored_without_outputs(path):
    assert not any(cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"])
