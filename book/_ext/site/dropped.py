"""A page that is taken out of _toc.yml is dropped from the site, and links to it become words."""

import os
import re
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from _ext.preview import PREVIEW
from _ext.site.numbering import chapter_number, find_numbered


def dropped_pages(env: BuildEnvironment) -> dict[str, Path]:
    """The file of each page that is not built. A preview drops none, but lists the links."""
    if PREVIEW in os.environ:
        return {}
    files = [*Path(env.srcdir).glob("book/*.*"), *Path(env.srcdir).glob("book/sources/*.*")]
    pages = {env.path2doc(str(path)): path for path in files}
    return {page: path for page, path in pages.items() if page and page not in env.found_docs}


def words_for_dropped(env: BuildEnvironment, label: str, words: str) -> str | None:
    """What stands for a link to this label, if a dropped page defines it."""
    definition = re.compile(rf'(label=\\?"|:label: |:name: |\$\$ \(){re.escape(label)}(?![\w-])')
    for page, path in dropped_pages(env).items():
        if definition.search(path.read_text(encoding="utf-8")):
            chapter = chapter_number(page)
            return words or (f"(see chapter {chapter[0]})" if chapter else "(not on this site)")
    return None


class UnlinkDropped(SphinxPostTransform):
    """A link to what no page defines is left alone, so that it still stops the build."""

    default_priority = 4  # before any link is resolved

    def run(self, **_: Any) -> None:
        dropped = dropped_pages(self.env)
        for link in list(self.document.findall(addnodes.pending_xref)):
            kind, target = link["reftype"], link["reftarget"]
            if kind == "myst" and target in dropped:
                link.replace_self(link.children)
            elif kind in ("numbered", "eq") and not find_numbered(self.env, target, ""):
                words = "" if kind == "eq" else link.astext()
                if text := words_for_dropped(self.env, target, words):
                    link.replace_self(nodes.inline("", text))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_post_transform(UnlinkDropped)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
