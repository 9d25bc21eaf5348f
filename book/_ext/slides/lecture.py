"""Deals a chapter's topics out to slides, and writes that into its cells as slideshow metadata."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import groupby, pairwise

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from _ext.editions.plain_cells import text_cell
from _ext.slides.height import SLIDE_LINES, TITLE_LINES, lines_of
from _ext.slides.parts import Part
from _ext.slides.topics import Topic, heading_of, topics_of


@dataclass(frozen=True)
class Slide:
    """One screen.

    Attributes
    ----------
    kind : str
        That of its topic.
    titles : tuple of str
        Its section's heading, and its subsection's if it is in one.
    parts : tuple of int
        Indices of the chapter's parts. A heading is among those of the first slide under it.
    continued : str
        The title of a box that began on an earlier slide.
    """

    kind: str
    titles: tuple[str, ...]
    parts: tuple[int, ...]
    continued: str = ""


def height(parts: list[Part], indices: tuple[int, ...]) -> float:
    return sum(lines_of(parts[i]) for i in indices)


def belongs_with(previous: Part, part: Part) -> bool:
    """Whether it would be better not to end a slide between the two."""
    ends_sentence = part.kind == "text" and part.shown[0].islower()
    return ends_sentence or previous.kind == part.kind == "formula"


def passages(parts: list[Part], topic: Topic) -> Iterator[tuple[int, ...]]:
    """The runs of parts that stay together, such as a formula and the words that lead to it."""
    box_title = topic.parts[:2] if topic.kind == "box" else ()
    run = topic.parts[:1]
    for before, i in pairwise(topic.parts):
        is_led_to = parts[before].kind == "text" and parts[i].kind != "text"
        must_stay = before in box_title or is_led_to or parts[i].kind == "rule"
        fits = height(parts, (*run, i)) < SLIDE_LINES - TITLE_LINES
        if not must_stay and not (fits and belongs_with(parts[before], parts[i])):
            yield run
            run = ()
        run += (i,)
    yield run


def filled_to(room: float, parts: list[Part], topic: Topic) -> list[tuple[int, ...]]:
    """A topic's parts in screens of at most so many lines, unless one passage has more."""
    filled: list[tuple[int, ...]] = []
    for passage in passages(parts, topic):
        title = TITLE_LINES if len(filled) > 1 else 0
        if filled and title + height(parts, filled[-1] + passage) <= room:
            filled[-1] += passage
        else:
            filled.append(passage)
    return filled


def screens(parts: list[Part], topic: Topic) -> list[tuple[int, ...]]:
    """As few screens as hold a topic, and as even as can be, so that no line is left alone."""
    room, best = SLIDE_LINES, filled_to(SLIDE_LINES, parts, topic)
    while len(best) > 1 and (room := room - 1) > 0:
        tighter = filled_to(room, parts, topic)
        if len(tighter) > len(best):
            break
        best = tighter
    return best


def slides_of(parts: list[Part]) -> list[Slide]:
    """Each box, figure and table starts a slide. Equations share one for as long as they fit."""
    slides: list[Slide] = []
    titles: tuple[str, ...] = ()
    headings: tuple[int, ...] = ()
    for topic in topics_of(parts):
        if topic.kind == "heading":
            level, words = heading_of(parts[topic.parts[0]])
            titles = (words,) if level <= 2 else (*titles[:1], words)
            headings = topic.parts if level <= 2 else headings + topic.parts
            continue
        if topic.kind == "equation" and slides and slides[-1].kind == "equation" and not headings:
            together = slides[-1].parts + topic.parts
            if height(parts, together) <= SLIDE_LINES:
                slides[-1] = replace(slides[-1], parts=together)
                continue
        first, *others = screens(parts, topic)
        box = parts[topic.parts[1]].shown.strip() if topic.kind == "box" and others else ""
        slides.append(Slide(topic.kind, titles, headings + first))
        slides += [Slide(topic.kind, titles, screen, box) for screen in others]
        headings = ()
    return slides


def slide_types(parts: list[Part], slides: list[Slide]) -> list[str]:
    """Each part's type. A heading starts a slide, and its further screens are sub-slides."""
    types = ["skip"] * len(parts)
    for slide in slides:
        first, *others = slide.parts
        types[first] = "slide" if parts[first].kind == "heading" else "subslide"
        for i in others:
            types[i] = "-"
    return types


def runs_of(typed: list[tuple[Part, str]]) -> list[tuple[str, list[Part]]]:
    """One cell's parts in runs, each with its type. The outputs of code cannot be parted."""
    if not typed[0][0].source:
        kind = next((kind for _, kind in typed if kind != "skip"), "skip")
        return [(kind, [part for part, _ in typed])]
    runs: list[tuple[str, list[Part]]] = []
    for part, kind in typed:
        if runs and kind == ("skip" if runs[-1][0] == "skip" else "-"):
            runs[-1][1].append(part)
        else:
            runs.append((kind, [part]))
    return runs


def with_slideshow(
    cells: list[NotebookNode], parts: list[Part], slides: list[Slide]
) -> Iterator[NotebookNode]:
    """The cells with their types, each cut where a slide starts or the projected text ends."""
    typed = zip(parts, slide_types(parts, slides), strict=True)
    for index, group in groupby(typed, key=lambda pair: pair[0].cell):
        runs = runs_of(list(group))
        for kind, run in runs:
            cell = deepcopy(cells[index]) if len(runs) == 1 else piece_of(cells[index], run)
            cell.metadata["slideshow"] = {"slide_type": kind}
            yield cell


def piece_of(cell: NotebookNode, run: list[Part]) -> NotebookNode:
    """A cell with only these parts of the text. It is Markdown if none of them is computed."""
    source = "".join(part.source for part in run).strip("\n")
    shown = "".join(part.shown for part in run).strip("\n")
    tags = [tag for tag in cell.metadata.get("tags", []) if tag != "text"]
    if source != shown:
        return text_cell(source, shown, tags)
    return new_markdown_cell(source, metadata={"tags": tags} if tags else {})
