"""What a link in an exercise says away from the site."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urlparse

from myst_parser.mdit_to_docutils.base import default_slugify

from _ext.homework.sources import chapter_of, headings, page_defining
from _ext.site.numbering import NUMBERED_TARGET
from relib.errors import ModelError


@dataclass(frozen=True)
class Link:
    """A link into the book from the chapter `here`, as its author wrote it."""

    here: Path
    target: str
    words: str

    @property
    def label(self) -> str:
        """The label of the numbered thing that it points to, or ""."""
        found = NUMBERED_TARGET.search(self.target)
        return found[1] if found else ""

    def page(self) -> Path:
        """The page that it points to. A label alone may be on any page."""
        if path := unquote(urlparse(self.target).path):
            page = self.here.parent / path
        else:
            page = self.label and page_defining(self.here.parent, self.label) or self.here
        if not page.is_file():
            raise self.broken()
        return page

    def broken(self) -> ModelError:
        """The error for a link that leads nowhere."""
        return ModelError(f"{self.here.name} links to {self.target}, which the book does not have")


def wording(link: Link, names: Mapping[str, str]) -> str:
    """The book's number for what is linked; or else the link's words, and where to look.

    Parameters
    ----------
    link : Link
    names : mapping of str to str
        What the book calls each label, for every chapter that is linked to.
    """
    if name := names.get(link.label):
        is_lower = name.startswith("Equation") and not link.words[:2].istitle()
        return (name.lower() if is_lower else name).replace(" ", "\N{NO-BREAK SPACE}")
    page, fragment = link.page(), unquote(urlparse(link.target).fragment)
    chapter, titles = chapter_of(page), headings(page)
    if chapter and link.label:
        raise link.broken()
    place = f"chapter {chapter}" if chapter else f"“{titles[0]}”"
    if section := next((each for each in titles if default_slugify(each) == fragment), ""):
        place = f"“{section}” in {place}"
    if not link.words:
        return place
    is_told = place.strip("“”").casefold() in link.words.casefold()
    return link.words if is_told else f"{link.words} ({place})"
