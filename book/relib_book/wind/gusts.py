"""A made-up file of daily gusts, to stand in for one that a weather office would supply."""

import atexit
import shutil
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

__all__ = ["made_up_file"]

LOCATION, SCALE = 8.0, 2.6  # m/s, of a day's largest gust, which is Gumbel
FIRST_DAY, END = "1993-01-01", "2023-04-01"  # thirty whole years, and the start of another
FAULTS = {"1997-06-12": "NA", "1997-06-13": "NA", "2008-11-03": "999.9"}


@cache
def made_up_file() -> Path:
    """The path of ``gusts.csv``, in a temporary folder that is deleted when Python ends.

    Like a real file, it has a comment, a gap, the code 999.9 and an unfinished last year.
    """
    days = np.arange(FIRST_DAY, END, dtype="datetime64[D]").astype(str)
    gusts = np.random.default_rng(1).gumbel(LOCATION, SCALE, len(days))
    lines = ["# Made-up daily gusts", "date,gust (m/s)"]
    for day, gust in zip(days, gusts, strict=True):
        cell = FAULTS.get(day, f"{gust:.1f}")
        lines.append(f"{day},{cell}")
    folder = tempfile.mkdtemp()
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    path = Path(folder) / "gusts.csv"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path
