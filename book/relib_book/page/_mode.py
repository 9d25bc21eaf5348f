"""Whether a notebook is running for a reader or for the book's build."""

import os
from pathlib import Path


def build_folder() -> Path | None:
    """The folder that the build is writing the pages to, or None under a reader's kernel."""
    folder = os.environ.get("RELIB_BOOK_PAGES")
    return Path(folder) if folder else None


def solutions_wanted() -> bool:
    """False if the site that is being built is to hold no solution, answer box or variant."""
    return os.environ.get("RELIB_BOOK_SOLUTIONS") != "no"
