"""Time and memory of `read_record` on the largest files, and on very long title lines;
and the time of `read_maxima` on daily values.

Each record is read by a fresh Python whose address space is capped at 1 GB, so this needs Linux.
"""

import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from itertools import count, islice, repeat
from pathlib import Path

import numpy as np
from timing import median_times, report

from relib import read_maxima

CENTURY = 36_524  # days
SIZE = 99 * 10**6
READ = """
import resource, sys, time
resource.setrlimit(resource.RLIMIT_AS, (10**9, 10**9))
from relib import ModelError
from relib.seismic import read_record
started = time.perf_counter()
try:
    record = read_record(sys.argv[1], 0.01, "gal", sys.argv[2] or None, bool(sys.argv[3]))
    outcome = len(record.acceleration) if record.peak else 0
except ModelError:
    outcome = 0
seconds = time.perf_counter() - started
print(outcome, seconds, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6)
"""
NOISE = np.random.default_rng(1).normal(size=1000)
AT2 = "ACCELERATION TIME SERIES IN UNITS OF CM/S2\nNPTS= {points:9}, DT= .0100 SEC\n"
JMA = "SITE CODE= 架空\nSAMPLING RATE= 100Hz\nUNIT = gal\nNS,EW,UD\n"


def timed(row: str) -> Iterator[str]:
    for start in count(0, 1000):
        yield "".join(row.format(0.01 * i, a) for i, a in enumerate(NOISE.tolist(), start))


def alike(row: str) -> Iterator[str]:
    return repeat("".join(map(row.format, NOISE)))


def shapes() -> Iterator[tuple[str, str, Iterator[str], dict]]:
    """A name, a header, blocks of 1,000 points, and how the file is saved and read."""
    yield "time and acceleration", "time,acc (gal)\n", timed("{:.2f},{:.6e}\n"), {}
    yield "with remarks", "time,acc (gal),note\n", timed("{:.2f},{:.3f},ok\n"), {}
    yield "UTF-16", "時刻\t加速度\n", timed("{:.2f}\t{:.3f}\r\n"), {"encoding": "utf-16-le"}
    yield "a bare column", "", alike("{:.5f}\n"), {}
    yield "one digit to a line", "", repeat("1\n0\n" * 500), {}
    yield "all on one line", "", repeat("1 0 " * 500), {"wrapped": "yes"}
    yield "AT2", AT2, repeat((("{:15.7E}" * 5 + "\n") * 200).format(*NOISE)), {}
    yield "JMA CSV", JMA, alike("{0:.3f},{0:.3f},{0:.3f}\n"), {"encoding": "cp932", "column": "EW"}
    yield "refused: times stand still", "t,a\n", repeat("0,1\n" * 1000), {"refused": True}


def write(path: Path, header: str, blocks: Iterator[str], encoding: str) -> int:
    """Fill the file to `SIZE`, and return its number of points."""
    with path.open("wb") as file:
        file.write(header.format(points=0).encode(encoding))
        points = 0
        while file.tell() < SIZE:
            points += 1000
            file.write(next(blocks).encode(encoding))
        file.seek(0)
        file.write(header.format(points=points).encode(encoding))
    return points


def read(path: Path, points: int, column: str = "", wrapped: str = "") -> tuple[float, float]:
    """Seconds, and the most MB resident. The run stops unless `points` are read."""
    printed = subprocess.check_output([sys.executable, "-c", READ, path, column, wrapped])
    found, seconds, megabytes = map(float, printed.split())
    if found != points:
        sys.exit(f"{found:.0f} points were read, not {points}")
    return seconds, megabytes


def daily_values(path: Path, rows: int) -> Path:
    """So many days from the year 1600 on, as a German spreadsheet saves them."""
    days = (np.datetime64("1600-01-01") + np.arange(rows)).tolist()
    gusts = np.random.default_rng(1).gumbel(10, 3, rows)
    cells = (f"{gust:.1f}".replace(".", ",") for gust in gusts)
    lines = (f"Hafen;{day:%d.%m.%Y};{cell}\n" for day, cell in zip(days, cells, strict=True))
    path.write_text("Station;Datum;Böe (m/s)\n" + "".join(lines), encoding="cp1252")
    return path


def maxima(folder: Path) -> None:
    files = [daily_values(folder / f"{rows}.csv", rows) for rows in (CENTURY, 10 * CENTURY)]
    if [len(read_maxima(path)) for path in files] != [100, 1000]:
        sys.exit("a maximum was not found for each year")
    century, tenfold = median_times(
        *(partial(read_maxima, path) for path in files), clock=time.process_time
    )
    report("Annual maxima of a century of daily values", century, "s", most=1)
    report("Ten times as many rows", tenfold / century, "times", most=11)


def main(path: Path) -> None:
    for name, header, blocks, how in shapes():
        points = write(path, header, blocks, how.pop("encoding", "utf-8"))
        seconds, megabytes = read(path, 0 if how.pop("refused", False) else points, **how)
        report(f"99 MB, {name} ({seconds:.1f} s)", megabytes, "MB", most=1000)
    rows = "".join(islice(timed("{:.2f},{:.3f}\n"), 1))
    for piece in ("acc ", "sample ", "1", "dt (", " "):
        for size, limit in ((300, 1), (3000, 10)):
            path.write_text(f"Title {piece * (1000 * size // len(piece))}.\n{rows}")
            report(f"A title of {size} kB of {piece!r}", read(path, 1000)[0], "s", most=limit)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        maxima(Path(folder))
        main(Path(folder) / "record.txt")
