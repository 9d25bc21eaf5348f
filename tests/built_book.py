"""Where the built book is, and what it holds."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
HTML = ROOT / "_build" / "html"
PAGES = sorted(
    f"book/{path.stem}" for kind in ("md", "ipynb") for path in (ROOT / "book").glob(f"*.{kind}")
)
CHAPTERS = [name for name in PAGES if name[5].isdigit()]
PHONE, DESKTOP = 375, 1280
