"""What must hold of any built page that is open in a browser."""

import re

from axe_playwright_python.sync_playwright import Axe
from built_book import DESKTOP, PHONE
from playwright.sync_api import expect

# The theme sees to this a moment after a change of width.
SCROLLING_CODE_TAKES_FOCUS = """() => [...document.querySelectorAll("article pre")]
    .every(box => box.scrollWidth <= box.clientWidth || box.tabIndex === 0)"""


def resize(page, width):
    page.set_viewport_size({"width": width, "height": 800})


def check_typeset_and_fitting(page, width):
    resize(page, width)
    assert page.locator("article .math:not(:has(mjx-container)), mjx-merror").count() == 0
    assert page.evaluate("document.documentElement.scrollWidth") <= width
    prose = " ".join(page.locator("article p").all_inner_texts())
    assert not re.search(r"\$|np\.float|\*\*\w+\*\*|\\[a-z]{3}", prose)


def check_accessibility(page):
    # axe takes a heading that is only MathML for an empty one, so that rule is checked here.
    assert all(text.strip() for text in page.locator("article th").all_text_contents())
    options = {"rules": {"empty-table-header": {"enabled": False}}, "resultTypes": ["violations"]}
    page.add_style_tag(content="* { transition: none !important }")
    for width, scheme in ((DESKTOP, "light"), (PHONE, "dark")):
        resize(page, width)
        page.emulate_media(color_scheme=scheme)
        expect(page.locator("html")).to_have_attribute("data-theme", scheme)
        page.wait_for_function(SCROLLING_CODE_TAKES_FOCUS)
        found = Axe().run(page, context="article", options=options)
        assert [
            (v["id"], v["nodes"][0]["html"][:150], v["nodes"][0]["failureSummary"])
            for v in found.response["violations"]
        ] == []
