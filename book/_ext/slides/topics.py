"""Chooses what of a chapter is projected, by its headings, boxes, numbers and tags."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from _ext.slides.parts import Part

NOT_LECTURED = {"statement", "solution", "exercise", "answer", "check", "start"}
LEFT_OUT = re.compile(r"(?:[\d.]+ )?(?:Going further|Exercises$)")
SUMMARY = re.compile(r"(?:[\d.]+ )?Summary$")
QUESTION = re.compile(r"\?\*\*")  # the end of a question in bold
TABLE_CAPTION = re.compile(r'\*\*Table [\d.]+\*\*|<figure class="relib-tabular"[^>]*><figcaption>')
CARRIES_ON = re.compile(r"[a-z]|Here ")  # text that needs the formula above it
# What follows an equation belongs to it if it ends the sentence, or opens with a term in bold.
EXPLAINS = re.compile(r"[a-z]|[^.]{0,60}\*\*[^*?.]+\*\*")


@dataclass(frozen=True)
class Topic:
    """The indices of parts that are shown together, on as many slides as they need.

    Its `kind` is "heading", "opening", "box", "figure", "table", "equation" or "summary".
    """

    kind: str
    parts: tuple[int, ...]


def heading_of(part: Part) -> tuple[int, str]:
    """Its level and its words."""
    marks, _, words = part.shown.strip().partition(" ")
    return len(marks), words


def sections(parts: list[Part]) -> Iterator[list[int]]:
    """The indices of each heading and what stands under it, but for exercises and folded text."""
    section: list[int] = []
    left_out_level = 0
    for i, part in enumerate(parts):
        if part.tags & NOT_LECTURED or part.kind == "code":
            continue
        if part.kind == "heading":
            level, words = heading_of(part)
            if not left_out_level or level <= left_out_level:
                left_out_level = level if LEFT_OUT.match(words) else 0
            if section:
                yield section
            section = []
        if not left_out_level:
            section.append(i)
    if section:
        yield section


def box_end(parts: list[Part], body: list[int], start: int) -> int:
    """The place after the box that opens at `start`, and after the cells that move into it."""
    rules = (at for at in range(start + 1, len(body)) if parts[body[at]].kind == "rule")
    end = next(rules, len(body) - 1) + 1
    while end < len(body) and "example" in parts[body[end]].tags:
        end += 1
    return end


def lead_in(parts: list[Part], before: list[int], kind: str) -> list[int]:
    """Of the unused parts `before` a figure, table or equation, those that introduce it."""
    last = parts[before[-1]].shown if before else ""
    if kind == "figure":
        asked = [i for i in before[-2:] if QUESTION.search(parts[i].shown)]
        return asked[-1:]
    if kind == "table":
        return before[-1:] if TABLE_CAPTION.match(last) else []
    start = len(before)
    for at in reversed(range(len(before))):
        part = parts[before[at]]
        if part.kind == "text":
            start = at
        if part.kind != "formula" and not CARRIES_ON.match(part.shown):
            break
    return before[start:]


def is_same_output(first: Part, second: Part) -> bool:
    """Whether one code cell displays both formulas."""
    return first.cell == second.cell and second.kind == "formula" and not second.source


def equation_end(parts: list[Part], body: list[int], start: int) -> int:
    """The place after the equation at `start`, and after the paragraph that explains it."""
    end = start + 1
    while end < len(body) and is_same_output(parts[body[start]], parts[body[end]]):
        end += 1
    after = parts[body[end]] if end < len(body) else None
    if not after or after.kind != "text" or not EXPLAINS.match(after.shown):
        return end
    if QUESTION.search(after.shown):  # it introduces a figure
        return end
    end += 1
    while end < len(body) and parts[body[end]].kind == "formula":  # its last sentence runs on
        end += 1
    return end


def highlights(parts: list[Part], body: list[int]) -> Iterator[Topic]:
    """A section's boxes, figures, captioned tables and numbered equations."""
    at = used = 0
    while at < len(body):
        part, end = parts[body[at]], at + 1
        lead = lead_in(parts, body[used:at], part.kind)
        if part.kind == "rule":
            kind, lead, end = "box", [], box_end(parts, body, at)
        elif part.kind == "figure":
            kind = "figure"
        elif part.kind == "table" and (lead or TABLE_CAPTION.match(part.shown)):
            kind = "table"
        elif part.kind in ("formula", "text") and r"\tag{" in part.shown:
            kind, lead = "equation", lead if part.kind == "formula" else []
            end = equation_end(parts, body, at)
        else:
            at += 1
            continue
        yield Topic(kind, (*lead, *body[at:end]))
        at = used = end


def opening(parts: list[Part], body: list[int]) -> Iterator[Topic]:
    """The story as far as its question, the drawing, a table of data, and the list of aims."""
    texts = [i for i in body if parts[i].kind == "text"]
    question = next((i for i in texts if QUESTION.search(parts[i].shown)), None)
    last = question if question is not None else min(texts, default=-1)
    story = [i for i in body if i <= last and parts[i].kind != "figure"]
    aims = [i for i in body if i > last and parts[i].kind == "item"]
    topics = [
        Topic("opening", tuple(story)),
        Topic("opening", (*[i for i in texts if aims and last < i < aims[0]][-1:], *aims)),
        *(Topic("figure", (i,)) for i in body if parts[i].kind == "figure"),
        *(
            each
            for each in highlights(parts, body)
            if each.kind == "table" and each.parts[0] > last
        ),
    ]
    yield from sorted((topic for topic in topics if topic.parts), key=lambda topic: topic.parts[-1])


def topics_of(parts: list[Part]) -> Iterator[Topic]:
    """In the chapter's order. A heading with nothing to show is kept only if it is a section's."""
    for first, *body in sections(parts):
        level, words = heading_of(parts[first])
        if level == 1:
            topics = list(opening(parts, body))
        elif SUMMARY.match(words) and body:
            topics = [Topic("summary", tuple(body))]
        else:
            topics = list(highlights(parts, body))
        if topics or level <= 2:
            yield Topic("heading", (first,))
        yield from topics
