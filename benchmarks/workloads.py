"""The book's heavier computations, its notebooks and its sliders, against their time limits.

Name chapters to measure them alone: ``python benchmarks/workloads.py 3 12``.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path
from statistics import median

import nbformat
import numpy as np
from nbclient import NotebookClient
from timing import median_times, report

from relib import loads, seismic
from relib_book.earthquake.design import FrameDesign, TowerDesign
from relib_book.piers import source as piers
from relib_book.truss import source as truss
from relib_book.truss.cost import optimise
from relib_book.web import bridge as web_bridge

ROOT = Path(__file__).parents[1]
sys.path.append(str(ROOT / "tests"))

# Runs after a notebook's own cells, and prints its CPU time and the time of every redraw.
MEASURE = f"""
import json, sys, time
_cpu = time.process_time()
sys.path.append({str(ROOT / "tests")!r})
import explorers as _explorers
print(json.dumps([_cpu, _explorers.redraw_times()]))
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
    client = NotebookClient(book)
    (seconds,) = median_times(lambda: client.execute(cleanup_kc=False), repeats=1)
    report(f"Run all, {path.stem}", seconds, "s", most=15)
    book.cells = [nbformat.v4.new_code_cell(MEASURE)]
    client.execute(cleanup_kc=True)
    cpu, explorers = json.loads(book.cells[0].outputs[-1].text)
    report("  CPU time of its kernel", cpu, "s", most=15)
    for name, times in explorers:
        print(f"  Explorer of {name}")
        for clock, own in zip(("by the clock", "CPU time"), zip(*times, strict=True), strict=True):
            report(f"    median redraw, {clock}", median(own), "s", most=0.15)
            report(f"    worst redraw, {clock}", max(own), "s", most=0.3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", type=int, help="everything, if none is named")
    paths = []
    for chapter in parser.parse_args().chapters:
        found = list((ROOT / "book").glob(f"{chapter:02}-*.ipynb"))
        if not found:
            parser.error(f"there is no chapter {chapter}")
        paths += found
    if not paths:
        library()
        paths = sorted((ROOT / "book").glob("[01]*.ipynb"))
    for path in paths:
        notebook(path)


if __name__ == "__main__":
    main()
