"""The landing page's map of which chapter needs which."""

from dataclasses import dataclass
from html import escape
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxDirective

from _ext.site.dropped import dropped_pages

# In pixels. Four columns fill a phone, so the words are never shrunk.
WIDTH, HEIGHT, COLUMN, ROW = 84, 52, 90, 74


@dataclass(frozen=True)
class Chapter:
    number: int
    words: list[str]
    x: float
    y: float
    needs: list[int]


def parse(line: str) -> Chapter:
    """A line is: number | name, with / for a line break | column row | the chapters it needs."""
    number, name, place, needs = line.split("|")
    column, row = map(float, place.split())
    words = [word.strip() for word in name.split("/")]
    x, y = COLUMN * column + 1, ROW * row + 1
    return Chapter(int(number), words, x, y, [int(each) for each in needs.split()])


def arrow(start: Chapter, end: Chapter) -> str:
    x0, y0 = start.x + WIDTH / 2, start.y + HEIGHT
    # Arrows into one box arrive side by side.
    x1 = end.x + WIDTH / 2 - 24 * end.needs[::-1].index(start.number)
    bend = y0 + (ROW - HEIGHT) / 3
    return f'<path d="M{x0} {y0}V{bend:.0f}H{x1}V{end.y}m-4 -7l4 7l4 -7"/>'


def box(chapter: Chapter, link: str | None) -> str:
    """A chapter that the site leaves out has no link."""
    lines = [str(chapter.number), *chapter.words]
    top = chapter.y + HEIGHT / 2 + 12 - 7.5 * len(lines)
    text = "".join(
        f'<text x="{chapter.x + WIDTH / 2}" y="{top + 15 * i}">{escape(line)}</text>'
        for i, line in enumerate(lines)
    )
    needs = " and ".join(map(str, chapter.needs)) or "no other"
    spoken = escape(f"{' '.join(lines)}: needs {needs}")
    rect = f'<rect x="{chapter.x}" y="{chapter.y}" width="{WIDTH}" height="{HEIGHT}" rx="6"/>'
    if link is None:
        return f'<g class="dropped" role="img" aria-label="{spoken}; left out">{rect}{text}</g>'
    return f'<a href="{link}" aria-label="{spoken}">{rect}{text}</a>'


class ChapterMap(SphinxDirective):
    has_content = True

    def run(self) -> list[nodes.Node]:
        chapters = {chapter.number: chapter for chapter in map(parse, self.content)}
        dropped = dropped_pages(self.env)
        shapes = []
        for number, chapter in chapters.items():
            source = next(Path(self.env.srcdir).glob(f"book/{number:02d}-*.ipynb"), None)
            if source is None:
                raise self.warning(f"the map names chapter {number}, which has no notebook")
            shapes += [arrow(chapters[needed], chapter) for needed in chapter.needs]
            link = None if f"book/{source.stem}" in dropped else f"{source.stem}.html"
            shapes.append(box(chapter, link))
        width = max(chapter.x for chapter in chapters.values()) + WIDTH + 1
        height = max(chapter.y for chapter in chapters.values()) + HEIGHT + 1
        svg = (
            f'<svg class="relib-map" viewBox="0 0 {width} {height}" role="group" '
            f'aria-label="Which chapter needs which">{"".join(shapes)}</svg>'
        )
        return [nodes.raw("", svg, format="html")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_directive("chapter-map", ChapterMap)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
