"""Rewrites a page's MyST as the Markdown that every Jupyter shows, with the web's numbers."""

import posixpath
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from urllib.parse import quote, urlparse

from IPython.display import Math
from markdown_it import MarkdownIt
from sphinx.environment import BuildEnvironment
from sphinx.util import logging

from _ext.editions.evaluated import values_of
from _ext.site.dropped import words_for_dropped
from _ext.site.numbering import NUMBERED_TARGET, find_numbered
from relib_book.page.exercises import folded
from relib_book.page.text import put_in

DIRECTIVE = re.compile(r"\{([\w:-]+)\}\s*(.*)")
OPTIONS = re.compile(r"(?::[\w-]+:.*\n)*")
# Code and mathematics are matched so that nothing inside them is taken for a role or a link.
INLINE = re.compile(
    r"\{(?P<role>[\w:-]+)\}(?P<ticks>`+)(?P<argument>.+?)(?P=ticks)"
    r"|(?P<code>`+).+?(?P=code)|\\\$"
    r"|\$\$(?P<display>(?s:.+?))\$\$(?: *\((?P<label>[\w-]+)\))?|\$[^$]+\$"
    r"|\[(?P<words>[^\[\]]*)\]\((?P<target>[^()\s]+)\)"
    r"|(?m:^)(?P<level>#{1,3}) (?P<heading>.+)"
    r"|(?m:^)\([\w-]+\)=\n(?P<bare_target>)"
)


@dataclass(frozen=True)
class Block:
    kind: str  # "text", "exercise" or "solution"
    markdown: str
    name: str = ""  # "Exercise 3.2", for an exercise and for its solution


class PlainMarkdown:
    """Converts the Markdown cells of one page, which must come in the page's order.

    Each ``{eval}`` role stays, for the notebook to work out. `as_built` gives the build's values.
    """

    def __init__(self, env: BuildEnvironment, page: str, siblings: Collection[str]) -> None:
        self.env, self.page, self.siblings = env, page, siblings
        self.values = {key: iter(values) for key, values in values_of(env, page).items()}
        self.slugs = iter(env.metadata[page].get("myst_slugs", {}))

    def blocks(self, source: str) -> Iterator[Block]:
        lines, done = source.splitlines(keepends=True), 0
        for token in MarkdownIt().parse(source):
            if token.type != "fence" or not token.map:
                continue
            start, end = token.map
            yield Block("text", self.inline("".join(lines[done:start])))
            if found := DIRECTIVE.fullmatch(token.info):
                yield self.directive(found[1], self.inline(found[2]), token.content)
            else:
                yield Block("text", "".join(lines[start:end]))
            done = end
        yield Block("text", self.inline("".join(lines[done:])))

    def directive(self, kind: str, title: str, content: str) -> Block:
        options = "".join(OPTIONS.findall(content)[:1])
        parts = (block.markdown.strip("\n") for block in self.blocks(content[len(options) :]))
        body = "\n\n".join(filter(None, parts))
        label = (
            title
            if kind == "solution"
            else "".join(re.findall(r":(?:label|name): *(\S+)", options))
        )
        found = find_numbered(self.env, label, self.page)
        name = found.name if found else kind.removeprefix("prf:").title()
        if kind == "exercise":
            return Block(kind, f"### {name}. {title}\n\n{body}", name)
        if kind == "solution":
            return Block(kind, folded(f"Solution to {name}", body), name)
        if kind == "table":
            return Block("text", f"**{name}.** {title}\n\n{body}")
        if kind not in ("prf:example", "prf:algorithm"):
            self.refuse(f"the directive {kind!r}")
        # Some viewers take a cell that starts with three hyphens for front matter, and hide it.
        return Block("text", f"***\n\n**{name}. {title}**\n\n{body}\n\n***")

    def inline(self, text: str) -> str:
        return INLINE.sub(self.rewrite, text)

    def rewrite(self, found: re.Match[str]) -> str:
        if found["role"] == "eval":
            return found[0]
        if found["role"] == "eq":
            return self.numbered_link(found["argument"], "", bare=True)
        if found["role"]:
            self.refuse(f"the role {found['role']!r}")
        if found["label"]:
            equation = find_numbered(self.env, f"equation-{found['label']}", self.page)
            latex = found["display"].rstrip()
            tag = rf" \tag{{{equation.number}}}" if equation else ""
            return f"$${latex}{tag}{found['display'][len(latex) :]}$$"
        if found["target"]:
            return self.link(self.inline(found["words"]), found["target"])
        if found["heading"]:
            number = self.section_number(self.page, next(self.slugs, ""))
            return f"{found['level']} {number}{self.inline(found['heading'])}"
        return found[0] if found["bare_target"] is None else ""

    def as_built(self, markdown: str) -> str:
        """Converted Markdown, with the value that each ``{eval}`` had on the site."""

        def value_of(expression: str) -> Math | str:
            value = next(self.values.get(expression, iter(())), None)
            if value is None:
                self.refuse(f"{expression}, which the page does not evaluate,")
                return expression
            return Math(value.text) if value.is_latex else value.text

        return put_in(markdown, value_of)

    def link(self, words: str, target: str) -> str:
        address = urlparse(target)
        if address.scheme:
            return f"[{words}]({target})"
        if numbered := NUMBERED_TARGET.search(target):
            return self.numbered_link(numbered[1], words)
        path = posixpath.join(posixpath.dirname(self.page), address.path)
        page = posixpath.splitext(posixpath.normpath(path))[0] if address.path else self.page
        headings = self.env.metadata.get(page, {}).get("myst_slugs", {})
        if address.fragment not in headings:
            return self.link_to(page, words)
        # Jupyter makes a heading's anchor from its words.
        title = headings[address.fragment][2]
        anchor = (self.section_number(page, address.fragment) + title).replace(" ", "-")
        return self.link_to(page, words or title, "#" + quote(anchor, safe="?:,'"))

    def link_to(self, page: str, words: str, fragment: str = "") -> str:
        if page not in self.env.found_docs:
            return words
        words = words or self.env.titles[page].astext()
        if page not in self.siblings:
            return f"{words} on the book's site"
        address = ("" if page == self.page else f"{posixpath.basename(page)}.ipynb") + fragment
        return f"[{words}]({address})" if address else words

    def numbered_link(self, label: str, words: str, *, bare: bool = False) -> str:
        """Jupyter has no anchor that every viewer keeps, so the number itself leads the way."""
        found = find_numbered(self.env, label, self.page)
        if found is None:
            return words_for_dropped(self.env, label, words) or words
        text = f"({found.number})" if bare else found.link_text(self.page, words)
        return self.link_to(found.page, text)

    def section_number(self, page: str, slug: str) -> str:
        _, anchor, _ = self.env.metadata[page].get("myst_slugs", {}).get(slug, (0, "", ""))
        numbers = self.env.toc_secnumbers.get(page, {})
        number = numbers.get(f"#{anchor}", numbers.get(""))  # the title has no anchor
        return "".join(f"{part}." for part in number) + " " if number else ""

    def refuse(self, what: str) -> None:
        message = f"{what} has no form in plain Jupyter, so the editions cannot show it"
        logging.getLogger(__name__).warning(message, location=self.page)
