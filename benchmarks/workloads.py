"""The book's heavier computations, its notebooks and its sliders, against their time limits."""

import sys
import tempfile
from pathlib import Path

import nbformat
import numpy as np
from nbclient import NotebookClient
from timing import median_times, report

from relib import loads, seismic
from relib.examples import loads as piers
from relib.examples import truss, web_bridge
from relib.examples.seismic_design import FrameDesign, TowerDesign
from relib.examples.truss_cost import optimise

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))

# Runs before a notebook's own cells, to collect its explorers.
COLLECT = """
from relib.teaching import sliders
_explorers = []
sliders.display = _explorers.append
"""
# Runs after them: moves each slider to each position, and prints the longest redraw.
MOVE = """
import time
_longest = 0
for _box in _explorers:
    for _control in _box.children[:-1]:
        for _index in range(len(_control.options)):
            _tries = []
            for _ in range(2):
                _control.index = (_index + 1) % len(_control.options)
                _started = time.perf_counter()
                _control.index = _index
                _tries.append(time.perf_counter() - _started)
            _longest = max(_longest, min(_tries))
print(_longest)
"""


def library() -> None:
    from problems import hundred_members

    def calibrate_all() -> None:
        piers.calibrate_formula.cache_clear()
        for case in piers.CASES:
            piers.calibrate_formula(case)

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "long.csv"
        data = np.column_stack(
            [0.01 * np.arange(10**6), np.random.default_rng(1).normal(size=10**6)]
        )
        np.savetxt(path, data, fmt=("%.2f", "%.6e"), delimiter=",", header="time,acc (gal)")
        for what, work, limit in (
            ("A million loading events", lambda: web_bridge.simulate(10**6, seed=1), 5),
            (
                "Exact exceedance of three processes",
                lambda: loads.exact_exceedance(piers.THREE_LOADS, 6.8),
                1,
            ),
            ("Calibration of all seven formulas", calibrate_all, 10),
            ("SLP, the paper's truss", lambda: optimise(truss.PROBLEM), 2),
            ("SLP, 101 members", lambda: optimise(hundred_members(), 1e5), 30),
            ("Reading a million points", lambda: seismic.read_record(path), 2),
            ("One optimum of the frame", lambda: FrameDesign().optimise(6), 1),
            ("One optimum of the tower", lambda: TowerDesign().optimise(6), 1),
        ):
            report(what, median_times(work, repeats=3)[0], "s", most=limit)


def notebook(path: Path) -> None:
    book = nbformat.read(path, as_version=4)
    book.cells.insert(0, nbformat.v4.new_code_cell(COLLECT))
    client = NotebookClient(book)
    (seconds,) = median_times(lambda: client.execute(cleanup_kc=False), repeats=1)
    report(f"Run all, {path.stem}", seconds, "s", most=30)
    book.cells = [nbformat.v4.new_code_cell(MOVE)]
    client.execute(cleanup_kc=True)
    if longest := float(book.cells[0].outputs[-1].text):
        report("  its slowest slider redraw", longest, "s", most=0.3)


if __name__ == "__main__":
    library()
    for path in sorted((ROOT / "book").glob("*.ipynb")):
        notebook(path)
