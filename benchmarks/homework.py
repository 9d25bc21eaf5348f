"""Time of `make homework` for two chapters and a class of 40, then of 200.

CPU time counts every process, the browsers' too, so it means something on a busy machine. Linux
lets this process adopt those that a browser leaves behind, and so count them; it needs Linux.
"""

import ctypes
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

from pypdf import PdfReader
from timing import report

ROOT = Path(__file__).resolve().parents[1]
CHAPTERS = "3 4"
TARGETS = {40: 120, 200: 600}  # s, for so many students
PR_SET_CHILD_SUBREAPER = 36
MAKE = """
import sys
from pathlib import Path
from _ext.homework.making import make_homework
root, output, chapters, students = sys.argv[1:]
make_homework(Path(root), Path(output), chapters=chapters, students=students, seed="benchmark")
"""


def children_cpu() -> float:
    """The CPU time of all the processes that were started from here, once they have ended."""
    with suppress(ChildProcessError):
        while True:
            os.wait()
    times = os.times()
    return times.children_user + times.children_system


def measure(size: int, folder: Path) -> None:
    """Set homework for a made-up class, in a folder of its own."""
    students, output = folder / "class.csv", folder / "homework"
    rows = "".join(f"{i:06},Student {i}\n" for i in range(size))
    students.write_text(f"id,name\n{rows}", encoding="utf-8")
    started, used = time.perf_counter(), children_cpu()
    subprocess.run(
        [sys.executable, "-c", MAKE, ROOT, output, CHAPTERS, students],
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(ROOT), str(ROOT / "book")])},
        check=True,
    )
    seconds = time.perf_counter() - started
    report(f"chapters {CHAPTERS}, {size} students", seconds, "s", most=TARGETS[size])
    print(f"  CPU time {children_cpu() - used:.0f} s; load average {os.getloadavg()[1]:.1f}")
    for path in sorted(output.glob("*.pdf")):
        pages, megabytes = len(PdfReader(path).pages), path.stat().st_size / 1e6
        print(f"  {path.name}: {pages} pages, {megabytes:.1f} MB", flush=True)


if __name__ == "__main__":
    ctypes.CDLL(None).prctl(PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
    (ROOT / "_build").mkdir(exist_ok=True)
    for size in TARGETS:
        with tempfile.TemporaryDirectory(dir=ROOT / "_build") as scratch:
            measure(size, Path(scratch))
