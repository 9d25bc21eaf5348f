"""A program written against a release keeps working."""

import json
import re
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import pytest
from released_surface import ROOT, describe, resolve
from seeded_results import CASES

from relib._moved import MOVED, MOVED_NAMES, SCATTERED

RELEASED = {
    f"{path.stem}:{name}": record
    for path in sorted((Path(__file__).parent / "released").glob("*.json"))
    for name, record in json.loads(path.read_bytes()).items()
}
RESULTS = json.loads((ROOT / "tests/released/results/e6faf74.json").read_bytes())
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def breaks(old, new):
    """The ways in which a call with the `old` arguments could go wrong with the `new` ones."""
    now = {name: (i, kind, default) for i, (name, kind, default) in enumerate(new)}
    for i, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR"):
            if kind not in [each[1] for each in new]:
                yield f"*{name} is gone"
        elif name not in now:
            yield f"{name} is gone"
        elif kind in POSITIONAL and now[name][:2] != (i, kind):
            yield f"{name} has moved"
        elif default is not None and now[name][2] != default:
            yield f"the default of {name} has changed"
    known = [name for name, *_ in old]
    for name, kind, default in new:
        if name not in known and default is None and not kind.startswith("VAR"):
            yield f"{name} is newly required"


@pytest.mark.parametrize("key", RELEASED)
def test_a_released_name_keeps_its_arguments_and_members(key):
    old, new = RELEASED[key], describe(resolve(key.partition(":")[2]))
    assert [*breaks(old.get("arguments", []), new.get("arguments", []))] == []
    for name, arguments in old.get("members", {}).items():
        assert name in new["members"]
        assert (arguments is None) == (new["members"][name] is None), name
        assert [*breaks(arguments or [], new["members"][name] or [])] == [], name


@pytest.mark.parametrize(
    "changed",
    [
        lambda b, a=1, *, c=2: 0,
        lambda a, b, *, c=2: 0,
        lambda a, b=5, *, c=2: 0,
        lambda a, *, b=1, c=2: 0,
        lambda a, b=1: 0,
        lambda a, b=1, *, c=2, d: 0,
    ],
)
def test_a_break_is_noticed(changed):
    old = describe(lambda a, b=1, *, c=2: 0)["arguments"]
    assert [*breaks(old, describe(changed)["arguments"])]
    assert not [*breaks(old, describe(lambda a, b=1, e=0, *, c=2, d=3: 0)["arguments"])]


@pytest.mark.parametrize("name", RESULTS)
def test_a_seeded_result_is_the_released_one(name):
    # Finite differences magnify the last digit, in which processors differ.
    assert CASES[name]() == pytest.approx(RESULTS[name], rel=1e-5)


@pytest.mark.parametrize("old", sorted(set(MOVED) - set(SCATTERED)))
def test_an_old_path_gives_the_new_module_itself(old):
    module = import_module(old)
    assert module is import_module(MOVED[old])
    assert module.__spec__.name == MOVED[old]


@pytest.mark.parametrize("old", MOVED_NAMES)
def test_an_old_name_gives_the_new_object_itself(old):
    package, _, name = old.rpartition(".")
    assert resolve(old) is getattr(import_module(MOVED_NAMES[old]), name)
    assert name in import_module(package).__all__  # for `import *`
    with pytest.raises(AttributeError, match=f"'{package}' has no attribute 'no_{name}'"):
        getattr(import_module(package), f"no_{name}")


def test_old_imports_of_every_form_work_in_a_fresh_interpreter():
    code = """
import pickle, relib.structures.wall
from relib.teaching import *
from relib.teaching import wall as drawings
from relib.examples import Row, wall
assert len({wall, drawings, relib.structures.wall}) == 3 and explore is relib.teaching.explore
assert pickle.loads(b"crelib.examples.comparison\\nRow\\n.") is Row
import relib.examples.nothing
"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stderr.endswith("No module named 'relib.examples.nothing'\n")


def test_the_released_commands_remain():
    targets = re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.M)
    assert {"book", "preview", "test", "lab", "edit", "pdf", "bench", "clean"} <= set(targets)
    usage = subprocess.check_output([sys.executable, "-m", "relib.seismic", "--help"], text=True)
    assert all(option in usage for option in ("record", "--dt", "--units", "--smoothing"))
