import ast
import importlib
import json
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
MODULES = sorted((ROOT / "relib").glob("*/**/*.py"))
NOTEBOOKS = sorted([*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/sources/*.ipynb")])

BASICS = {"errors", "_checks", "_progress", "_report", "_types"}
CORE = {"probability", "methods", "optimize", "loads", "seismic", "structures"}
MAY_IMPORT = {
    "structures": set(),
    "probability": set(),
    "methods": {"probability"},
    "optimize": set(),
    "seismic": set(),
    "loads": {"probability", "methods"},
    "examples": CORE,
    "teaching": CORE | {"examples"},
}


def imported_packages(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import | ast.ImportFrom):
            prefix = f"{node.module}." if isinstance(node, ast.ImportFrom) else ""
            assert not getattr(node, "level", 0), "imports are absolute"
            for name in ((prefix + alias.name).split(".") for alias in node.names):
                if name[0] == "relib":
                    # The names at the top level gather the whole core.
                    yield from [name[1]] if name[1:] and name[1] in {*BASICS, *MAY_IMPORT} else CORE


@pytest.mark.parametrize("path", MODULES, ids=lambda path: str(path.relative_to(ROOT)))
def test_imports_run_one_way(path):
    package = path.relative_to(ROOT).parts[1]
    assert set(imported_packages(path)) <= MAY_IMPORT[package] | BASICS | {package}


def test_importing_relib_stays_light():
    code = "import sys, relib; relib.loads, relib.seismic; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", code], text=True).split())
    assert not loaded & {"matplotlib", "sympy", "ipywidgets", "IPython", "tqdm", "PIL"}


@pytest.mark.parametrize("package", ["relib", *(f"relib.{name}" for name in MAY_IMPORT)])
def test_the_public_names_exist(package):
    module = importlib.import_module(package)
    assert all(hasattr(module, name) for name in module.__all__)


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebooks_are_stored_without_outputs(path):
    assert not any(cell.get("outputs") for cell in json.loads(path.read_bytes())["cells"])
