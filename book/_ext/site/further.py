"""Folds each section whose heading starts with "Going further"."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

OPENING = '<details class="relib-further"><summary>A first reading can skip this. Open it</summary>'


class FoldFurther(SphinxTransform):
    default_priority = 210  # after the cells have been arranged

    def apply(self, **_: Any) -> None:
        for section in self.document.findall(nodes.section):
            if section[0].astext().startswith("Going further"):
                section.insert(1, nodes.raw("", OPENING, format="html"))
                section.append(nodes.raw("", "</details>", format="html"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_transform(FoldFurther)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
