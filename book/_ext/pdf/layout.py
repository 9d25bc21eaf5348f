"""Lays the site's pages out as one document: title page, contents, text and solutions."""

import re
from dataclasses import dataclass
from html import escape
from itertools import groupby
from pathlib import Path

from bs4 import Tag

from _ext.pdf.pages import Page, Site, one, parse, words

HERE = Path(__file__).resolve().parent
NOTE = (
    "This is the printed form of an interactive book. An explorer, which is a figure that "
    "changes on the screen, appears at one setting, stated under it. The code that is folded away "
    "on the screen is left out, and so are the pages for instructors and programmers. "
    "Every equation, figure, table, example and exercise has the same number in both forms."
)


@dataclass(frozen=True)
class Entry:
    """A line of the contents, and a bookmark."""

    title: str
    anchor: str
    children: tuple["Entry", ...] = ()


def page_number(anchor: str) -> str:
    """A blank that is filled once the book has been printed and the anchor's page is known."""
    return f'<span class="print-page" data-anchor="{escape(anchor)}">000</span>'


def gather_solutions(pages: list[Page]) -> list[Page]:
    """Moves the solutions to a page of their own, if there are any, and links them both ways."""
    exercises = {box["id"]: box for page in pages for box in page.article.select("div.exercise")}
    sections = []
    for page in pages:
        solutions = page.article.select("div.solution")
        for solution in solutions:
            heading = one(solution, ".admonition-title")
            exercise = str(one(heading, "a")["href"]).removeprefix("#")
            heading.append(pointer("Exercise", exercise))
            one(exercises[exercise], ".admonition-title").append(
                pointer("Solution", str(solution["id"]))
            )
        if solutions:
            boxes = "".join(str(solution.extract()) for solution in solutions)
            sections.append(f'<h2 id="solutions-{page.key}">{escape(page.title)}</h2>{boxes}')
    if not sections:
        return []
    title = "Solutions to the exercises"
    html = f'<article id="solutions"><h1>{title}</h1>{"".join(sections)}</article>'
    return [Page("solutions", title, "", one(parse(html), "article"))]


def pointer(name: str, anchor: str) -> Tag:
    link = f'<a class="print-pointer" href="#{escape(anchor)}">'
    return parse(f"{link}{name} on page {page_number(anchor)}</a>")


def outline(pages: list[Page]) -> list[tuple[str, list[Entry]]]:
    """Each part's name, which may be empty, and its pages with their sections."""

    def entry(page: Page) -> Entry:
        sections = tuple(Entry(words(h), str(h["id"])) for h in page.article.select("h2[id]"))
        return Entry(page.title, page.key, sections)

    return [(part, [*map(entry, group)]) for part, group in groupby(pages, lambda p: p.part)]


def contents(pages: list[Page]) -> str:
    def line(entry: Entry, kind: str) -> str:
        return (
            f'<a class="{kind}" href="#{escape(entry.anchor)}"><span>{escape(entry.title)}</span>'
            f"{page_number(entry.anchor)}</a>"
        )

    blocks = []
    for part, entries in outline(pages):
        if part:
            blocks.append(f"<h2>{escape(part)}</h2>")
        for entry in entries:
            sections = "".join(line(child, "print-section") for child in entry.children)
            blocks.append(f"<div>{line(entry, 'print-chapter')}{sections}</div>")
    return f'<nav><h1>Contents</h1><div class="print-contents">{"".join(blocks)}</div></nav>'


def running_head(page: Page) -> str:
    title = "".join(f"\\{ord(letter):06x}" for letter in page.title)  # so that it stays text
    return (
        f"#{page.key} {{ page: {page.key} }} "
        f'@page {page.key} {{ @top-center {{ content: "{title}" }} }}'
    )


def finish_links(pages: list[Page]) -> None:
    """A link to nothing becomes plain text, and one that quotes no number gains its page's."""
    anchors = {f"#{tag['id']}" for page in pages for tag in page.article.select("[id]")}
    anchors |= {f"#{page.key}" for page in pages}
    for page in pages:
        for link in page.article.select("a[href^='#']"):
            if link["href"] not in anchors:
                del link["href"]
            elif link.select_one(".std-doc, .std-ref") and not re.search(r"\d", words(link)):
                link.append(parse(f" (page&nbsp;{page_number(str(link['href'])[1:])})"))


def document(site: Site, pages: list[Page]) -> str:
    """The HTML to print."""
    finish_links(pages)
    static = (site.folder / "_static").as_uri()
    credits = "".join(f"<p>{escape(line)}</p>" for line in site.credits)
    return f"""<!doctype html>
<html lang="en" data-theme="light"><meta charset="utf-8"><title>{escape(site.title)}</title>
<link rel="stylesheet" href="{static}/pygments.css">
<link rel="stylesheet" href="{(HERE / "print_book.css").as_uri()}">
<style>{" ".join(map(running_head, pages))}</style>
<script src="{(HERE / "print_book.js").as_uri()}"></script>
<script defer src="{static}/mathjax/tex-chtml.js"></script>
<body class="mathjax_ignore">
<header><h1>{escape(site.title)}</h1>{credits}<footer>{NOTE}</footer></header>
{contents(pages)}{"".join(str(page.article) for page in pages)}"""
