"""Where the built book is, and what it holds."""

from pathlib import Path

ROOT = Path(__file__).parents[1]
HTML = ROOT / "_build" / "html"
PAGES = sorted(
    path.relative_to(ROOT).with_suffix("").as_posix()
    for pattern in ("*.md", "*.ipynb", "sources/*.ipynb")
    for path in (ROOT / "book").glob(pattern)
)
CHAPTERS = [name for name in PAGES if name[5].isdigit()]
PHONE, DESKTOP = 375, 1280
