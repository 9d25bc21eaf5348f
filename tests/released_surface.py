"""Describes relib's public names and arguments. Run on a release, it prints that release's record.

python tests/released_surface.py > tests/released/COMMIT.json
"""

import ast
import importlib
import inspect
import json
import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def resolve(path):
    """The object with a dotted name, such as ``relib.loads.PulseProcess``."""
    module, _, name = path.rpartition(".")
    return getattr(__import__(module, fromlist=[name]), name)  # as `from module import name` does


def arguments(function):
    """Each argument as [name, kind, default]. A default that is no plain value is just "..."."""
    try:
        parameters = inspect.signature(function).parameters.values()
    except ValueError:  # an exception that keeps the built-in constructor
        return []
    return [[p.name, p.kind.name, _default(p)] for p in parameters]


def _default(parameter):
    value = parameter.default
    if value is parameter.empty:
        return None
    return repr(value) if isinstance(value, int | float | str | None) else "..."


def members(cls):
    """The public fields, properties and methods of a class, with the methods' arguments."""
    own = [base for base in cls.__mro__ if base.__module__.startswith("relib")]
    names = {name for base in own for name in (*vars(base), *inspect.get_annotations(base))}
    return {
        name: arguments(getattr(cls, name))
        if inspect.isroutine(getattr(cls, name, None)) and callable(getattr(cls, name))
        else None
        for name in sorted(names)
        if not name.startswith("_")
    }


def describe(thing):
    found = {"arguments": arguments(thing)} if callable(thing) else {}
    return found | ({"members": members(thing)} if inspect.isclass(thing) else {})


def documented_names():
    """Every name in the API reference, and in the ``__all__`` of the core packages."""
    text = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("book/api*.md"))
    modules = ["relib", "relib.methods", "relib.probability"]
    modules += re.findall(r"automodule:: (\S+)", text)
    return sorted({f"{m}.{name}" for m in modules for name in importlib.import_module(m).__all__})


def imported_names():
    """Every name that a notebook imports from the wheel, since readers have downloaded them."""
    for path in [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/sources/*.ipynb")]:
        cells = json.loads(path.read_bytes())["cells"]
        code = "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
        for node in ast.walk(ast.parse(code)):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("relib"):
                yield from (f"{node.module}.{alias.name}" for alias in node.names)


if __name__ == "__main__":
    names = sorted({*documented_names(), *imported_names()})
    lines = [f"{json.dumps(name)}: {json.dumps(describe(resolve(name)))}" for name in names]
    print("{\n" + ",\n".join(lines) + "\n}")
