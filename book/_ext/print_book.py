"""Print the built book to one PDF: python print_book.py _build/html _build/book.pdf."""

import io
import shutil
import sys
from pathlib import Path

import yaml
from playwright.sync_api import Page, sync_playwright
from pypdf import PdfReader, PdfWriter

# Unfold the solutions and tables but not the plotting code. Links between the HTML files would
# be dead in the PDF.
PREPARE = """async () => {
  await window.MathJax?.startup?.promise;
  document.querySelectorAll(".toggle-hidden").forEach(e => e.classList.remove("toggle-hidden"));
  document.querySelectorAll("details.relib-rows").forEach(e => { e.open = true; });
  document.querySelectorAll("details.hide").forEach(e => e.remove());
  document.querySelectorAll("a[href]").forEach(a => {
    if (a.protocol === "file:") a.removeAttribute("href");
  });
  await document.fonts.ready;
  return document.querySelector("article h1").innerText.replace(/#$/, "");
}"""
FOOTER = """<div style="width:100%;font-size:8pt;text-align:center">
<span class="title"></span> · <span class="pageNumber"></span></div>"""


def page_names() -> list[str]:
    """The book's pages in reading order, such as "book/index"."""
    toc = yaml.safe_load((Path(__file__).parents[2] / "_toc.yml").read_text(encoding="utf-8"))
    return [
        toc["root"],
        *(entry["file"] for part in toc["parts"] for entry in part["chapters"]),
    ]


def print_page(page: Page, path: Path) -> tuple[str, bytes]:
    page.goto(path.resolve().as_uri())
    title = page.evaluate(PREPARE)
    margin = {"top": "16mm", "bottom": "18mm", "left": "16mm", "right": "16mm"}
    return title, page.pdf(
        format="A4",
        scale=0.85,
        margin=margin,  # type: ignore[arg-type]
        print_background=True,
        display_header_footer=True,
        header_template="<span></span>",
        footer_template=FOOTER,
    )


def main(html: Path, output: Path) -> None:
    chromium = shutil.which("chromium") or sys.exit("The PDF needs `chromium` on PATH.")
    book = PdfWriter()
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page(color_scheme="light")
        for name in page_names():
            title, pdf = print_page(page, html / f"{name}.html")
            book.append(PdfReader(io.BytesIO(pdf)), outline_item=title)
    book.write(output)
    print(f"Wrote {output}, {len(book.pages)} pages")


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:3]))
