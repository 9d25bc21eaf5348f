"""What the site offers to take away: each student's edition, a zip of them all, and the wheel."""

import shutil
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective
from sphinx.util.osutil import relative_uri

from _ext.editions.notebooks import edition_path, pages_with_editions
from _ext.site.wheel_file import build_wheel, wheel_name

FOLDER, ZIP = "downloads", "notebooks.zip"


def offers(app: Sphinx, page: str) -> list[tuple[str, str, str]]:
    """Each file's address from this page, its short name, and what it is."""
    files = [
        (ZIP, "All notebooks", "every chapter as a notebook, with the library"),
        (wheel_name(app), "relib", "the library alone"),
    ]
    return [(relative_uri(page, f"{FOLDER}/{name}"), short, what) for name, short, what in files]


class Downloads(SphinxDirective):
    """A list of links to the zip and the wheel."""

    def run(self) -> list[nodes.Node]:
        items = nodes.bullet_list()
        for address, _, what in offers(self.env.app, self.env.docname):
            link = nodes.reference("", Path(address).name, refuri=address)
            items += nodes.list_item("", nodes.paragraph("", "", link, nodes.Text(f": {what}.")))
        return [items]


def add_buttons(app: Sphinx, page: str, template: str, context: dict[str, Any], *_: Any) -> None:
    """The page's download menu gets both files, if the build makes them."""
    if not pages_with_editions(app.env):
        return
    for group in context.get("header_buttons", []):
        if group["label"] == "download-buttons":
            group["buttons"][-1:-1] = [
                {
                    "type": "link",
                    "url": address,
                    "text": name,
                    "tooltip": f"Download {what}",
                    "icon": "fas fa-file-zipper",
                    "label": f"download-{Path(address).suffix[1:]}-button",
                }
                for address, name, what in offers(app, page)
            ]


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    pages = pages_with_editions(app.env)
    if error or not pages:
        return
    folder = Path(app.outdir, FOLDER)
    files = [build_wheel(app, folder)]
    for page in pages:
        files.append(edition_path(app, "student", page))
        shutil.copy(files[-1], Path(app.outdir, "_sources", f"{page}.ipynb"))
    with ZipFile(folder / ZIP, "w", ZIP_DEFLATED) as archive:
        for file in files:
            archive.write(file, file.name)
    for edition in ("student", "instructor"):
        shutil.copy(files[0], edition_path(app, edition, pages[0]).parent)


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("downloads", Downloads)
    app.connect("html-page-context", add_buttons, priority=900)
    app.connect("build-finished", write_downloads, priority=600)  # after the editions
    return {"parallel_read_safe": True, "parallel_write_safe": True}
