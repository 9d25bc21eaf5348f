"""Make the README's picture from the built site: an explorer on a desktop, beside a phone."""

import io
import sys
from pathlib import Path

from PIL import Image
from playwright.sync_api import Browser, sync_playwright

ROOT = Path(__file__).resolve().parents[2]
PAGE = ROOT / "_build/html/book/03-form-wall.html"
DESKTOP, PHONE, HEIGHT, GAP = 1100, 390, 620, 16  # px
ABOVE = 66  # px of the page that show above the chosen part, for the site's bar
PATIENCE = 300_000  # ms; a chapter has hundreds of formulas to set


def screenshot(browser: Browser, width: int, part: str) -> Image.Image:
    """The page with its code hidden, scrolled to the first element that `part` selects."""
    tab = browser.new_page(viewport={"width": width, "height": HEIGHT}, reduced_motion="reduce")
    tab.goto(PAGE.as_uri(), timeout=PATIENCE)
    tab.get_by_text("Hide all code").first.click()
    tab.evaluate("MathJax.startup.promise")
    top = tab.locator(part).first.evaluate("box => box.getBoundingClientRect().top + scrollY")
    tab.evaluate(f"scrollTo({{top: {top - ABOVE}, behavior: 'instant'}})")
    return Image.open(io.BytesIO(tab.screenshot()))


def main() -> None:
    from _ext.pdf.browser import find_browser

    picture = Image.new("RGB", (DESKTOP + GAP + PHONE, HEIGHT), "lightgrey")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_browser())
        picture.paste(screenshot(browser, DESKTOP, ".relib-explorer"), (0, 0))
        picture.paste(screenshot(browser, PHONE, "[id^=eg-]"), (DESKTOP + GAP, 0))
    picture.quantize().save(ROOT / "book/_static/book.png", optimize=True)


if __name__ == "__main__":
    sys.path[0] = str(ROOT / "book")  # the folder that holds `_ext`
    main()
