"""Reads the built site: which pages it has, and what of each belongs on paper."""

import re
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote, urljoin, urlparse
from urllib.request import url2pathname

from bs4 import BeautifulSoup, Tag

SCREEN_ONLY = (
    "script, template, .relib-further > summary, .headerlink, .toctree-wrapper, details.hide, "
    ".relib-answer, .output a[download], .relib-screen"
)
UNPRINTED_PART = "For instructors and programmers"  # its caption in _toc.yml


@dataclass(frozen=True)
class Page:
    """One page of the site. Its `key` is its anchor in print, and starts each id within it."""

    key: str
    title: str
    part: str
    article: Tag


@dataclass(frozen=True)
class Site:
    """The book, with its pages in reading order. `credits` are the author and the copyright."""

    folder: Path
    title: str
    credits: list[str]
    pages: list[Page]


def parse(html: str) -> BeautifulSoup:
    return BeautifulSoup(html, "html.parser")


def words(tag: Tag) -> str:
    return " ".join(tag.get_text().split())


def one(tag: Tag, selector: str) -> Tag:
    found = tag.select_one(selector)
    if found is None:
        raise ValueError(f"A page of the book has no {selector!r}. Build it with `make book`.")
    return found


def load(path: Path) -> BeautifulSoup:
    if not path.is_file():
        raise FileNotFoundError(f"There is no {path}. Build the book with `make book`.")
    return parse(path.read_text(encoding="utf-8"))


def follow(page: Path, address: object) -> Path:
    """The file that an address on this page points to."""
    return Path(url2pathname(urlparse(urljoin(page.as_uri(), str(address))).path))


def read_site(folder: Path) -> Site:
    """The student's pages in the site's own menu, so the PDF holds just what was built."""
    folder = folder.resolve()
    index = folder / "index.html"
    redirect = str(one(load(index), "meta[http-equiv]")["content"])
    home_path = follow(index, redirect.partition("url=")[2])
    home = load(home_path)
    parts, part = {home_path: ""}, ""
    for item in home.select("nav.bd-docs-nav :is(.caption-text, a[href])"):
        if item.name == "a":
            parts.setdefault(follow(home_path, item["href"]), part)
        else:
            part = words(item)

    unprinted = {path for path, part in parts.items() if part == UNPRINTED_PART}
    parts = {path: part for path, part in parts.items() if path not in unprinted}
    keys = {path: f"p{i}" for i, path in enumerate(parts)}
    pages = []
    for path, part in parts.items():
        article = one(load(path), "article.bd-article").extract()
        strip(article)
        point_to_the_site(article, path, unprinted)
        readdress(article, path, keys)
        pages.append(Page(keys[path], words(one(article, "h1")), part, article))
    credits = [words(line) for line in home.select(".component-author, .copyright")]
    return Site(folder, words(one(home, ".logo__title")), credits, pages)


def strip(article: Tag) -> None:
    """Removes what needs a screen, and any box that this leaves empty."""
    for tag in article.select(SCREEN_ONLY):
        tag.extract()
    for explorer in article.select(".relib-explorer"):
        settings = [
            f"{words(one(label, 'span'))}: {words(one(label.extract(), '.value'))}"
            for label in explorer.select("label")
        ]
        line = Tag(name="p", attrs={"class": "print-settings"})
        line.string = f"Drawn for {'; '.join(settings)}"
        explorer.append(line)
    for details in article.select("details"):
        details["open"] = ""
    for box in article.select("div.cell, div.cell_output, div.output"):
        if not words(box) and not box.select_one("img, svg"):
            box.extract()


def point_to_the_site(article: Tag, path: Path, unprinted: set[Path]) -> None:
    """A link to a page that is not printed says where that page is."""
    for link in article.select("a.internal[href]:not(:has(code))"):
        if follow(path, link["href"]) in unprinted:
            link.insert_after(" (on the book’s site)")


def readdress(article: Tag, path: Path, keys: dict[Path, str]) -> None:
    """Makes the page's ids and addresses hold in one document with all the other pages."""
    for section in article.select("section[id]"):
        # A section can start on the sheet before its heading does.
        if heading := section.find(re.compile(r"^h\d$"), recursive=False):
            heading["id"] = section.attrs.pop("id")
    for tag in article.select("[id]"):
        tag["id"] = f"{keys[path]}-{tag['id']}"
    article["id"] = keys[path]
    for image in article.select("img:not([src^='data:'])"):
        image["src"] = follow(path, image["src"]).as_uri()
    for link in article.select("a[href]"):
        address = urlparse(str(link["href"]))
        if address.scheme in ("http", "https", "mailto"):
            continue
        if key := keys.get(follow(path, link["href"])):
            link["href"] = f"#{key}-{unquote(address.fragment)}".removesuffix("-")
        else:  # a download, or a page that this site leaves out
            del link["href"]
