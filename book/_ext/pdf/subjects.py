"""The subject index: finds the terms of ``book/subjects.txt`` in the pages, and lists them."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from itertools import count, groupby
from pathlib import Path

from bs4 import NavigableString, Tag

from _ext.pdf.layout import page_number
from _ext.pdf.pages import Page, one, parse

TERMS = Path(__file__).resolve().parents[2] / "subjects.txt"
EVERYDAY = "!"  # starts a term whose plain mentions mean something else too often to be listed
MOST_MENTIONS = 6  # a term that more chapters mention runs through the book
MOST_QUALIFIERS = 2  # other words in the bold type of a term, as in "95 % confidence interval"
UNINDEXED = ("Start here", "References")  # the titles of pages that only point elsewhere
# A mention in these tells the reader nothing about the term.
UNREAD = "pre, code, svg, table, .math, .citation, .exercise, .solution, a"
HEADINGS = ("h1", "h2", "h3")
KEY, TITLE = "subjects", "Index"
NOTE = "A bold number is a page that defines the term."


@dataclass(frozen=True)
class Term:
    """An entry of the index, and the forms of words that count as a mention of it."""

    entry: str
    forms: tuple[str, ...]
    is_everyday: bool = False


@dataclass(frozen=True)
class Place:
    """A mention. Its `kind` is "definition" in bold, "heading" in a title, or else "text"."""

    anchor: str
    kind: str
    page: str


def read_terms(path: Path = TERMS) -> list[Term]:
    """A line is an entry that is its own form of words, or is ``entry = form | form``."""
    terms = []
    for line in path.read_text(encoding="utf-8").splitlines():
        if line.strip() and not line.startswith("#"):
            entry, _, forms = line.removeprefix(EVERYDAY).partition("=")
            written = tuple(form.strip() for form in (forms or entry).split("|") if form.strip())
            terms.append(Term(entry.strip(), written, line.startswith(EVERYDAY)))
    return terms


def plain(words: str) -> str:
    """Without the differences of case, spacing and apostrophe that typesetting makes."""
    return " ".join(words.lower().replace("’", "'").split())


def pattern_of(forms: list[str]) -> re.Pattern[str]:
    """Matches any of the forms or its plural, and the longest where two overlap."""
    choices = []
    for form in sorted(forms, key=len, reverse=True):
        words = r"\s+".join(map(re.escape, form.split())).replace("'", "['’]")
        choices.append(f"(?-i:{words})" if form.isupper() else words)  # FORM is not "form"
    return re.compile(rf"(?<![\w-])({'|'.join(choices)})(?:e?s)?(?!\w)", re.I)


def prose(article: Tag) -> Iterator[NavigableString]:
    unread = {id(text) for tag in article.select(UNREAD) for text in tag.strings}
    for text in list(article.find_all(string=True)):
        if type(text) is NavigableString and id(text) not in unread:
            yield text


def kind_of(text: NavigableString, mention: re.Match[str]) -> str:
    """Bold words define a term unless they are a sentence, or stress it in a worked example."""
    parent = text.parent
    if parent is None:
        return "text"
    if parent.name == "strong" and not text.find_parent(class_="relib-example"):
        others = f"{text[: mention.start()]} {text[mention.end() :]}".split()
        is_term = len(others) <= MOST_QUALIFIERS and not parent.text.endswith((".", "?"))
        return "definition" if is_term else "text"
    is_title = parent.name in HEADINGS or "admonition-title" in parent.get_attribute_list("class")
    return "heading" if is_title else "text"


def mark_places(pages: list[Page], terms: list[Term]) -> dict[Term, list[Place]]:
    """Gives an anchor to each definition and heading of a term, and to a page's first mention."""
    named = {plain(form): term for term in terms for form in term.forms}
    pattern, serial = pattern_of([form for term in terms for form in term.forms]), count()
    places: dict[Term, list[Place]] = defaultdict(list)
    for page in pages:
        for text in prose(page.article):
            pieces: list[str | Tag] = []
            done = 0
            for mention in pattern.finditer(text):
                term, kind = named[plain(mention[1])], kind_of(text, mention)
                if kind == "text" and any(place.page == page.key for place in places[term]):
                    continue
                places[term].append(Place(f"{KEY}-{next(serial)}", kind, page.key))
                marked = Tag(name="span", attrs={"id": places[term][-1].anchor})
                marked.string = mention[0]
                pieces += [text[done : mention.start()], marked]
                done = mention.end()
            if pieces:
                text.replace_with(*pieces, text[done:])
    return places


def worth_listing(term: Term, places: list[Place]) -> list[Place]:
    """Passing mentions are left out if they are many, but for the first of an undefined term."""
    main = [place for place in places if place.kind != "text"]
    if term.is_everyday:
        return main
    if len(places) - len(main) <= MOST_MENTIONS:
        return places
    return main or places[:1]


def line(term: Term, places: list[Place]) -> str:
    links = (
        f'<a class="print-{place.kind}" href="#{place.anchor}">, {page_number(place.anchor)}</a>'
        for place in places
    )
    return f"<p>{escape(term.entry)}{''.join(links)}</p>"


def subject_index(pages: list[Page], terms: list[Term]) -> list[Page]:
    """The index as a page, if any of the terms is found."""
    found = mark_places([page for page in pages if page.title not in UNINDEXED], terms)
    listed = {term: kept for term in found if (kept := worth_listing(term, found[term]))}
    if not listed:
        return []
    in_order = sorted(listed, key=lambda term: re.sub(r"[-–]", " ", plain(term.entry)))
    letters = "".join(
        f"<div>{''.join(line(term, listed[term]) for term in group)}</div>"
        for _, group in groupby(in_order, key=lambda term: term.entry[0].lower())
    )
    html = (
        f'<article id="{KEY}"><h1>{TITLE}</h1><p>{NOTE}</p>'
        f'<div class="print-index">{letters}</div></article>'
    )
    return [Page(KEY, TITLE, "", one(parse(html), "article"))]
