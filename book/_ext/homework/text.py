"""An exercise's Markdown as HTML, with TeX that MathJax typesets on paper and in Moodle."""

import re
from collections.abc import Callable, Iterator
from html import escape
from typing import Any
from urllib.parse import urlparse

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

from _ext.site.typography import bind
from relib_book.page import Answer

# A browser may break the line between these two.
FORMULA_AND_STOP = re.compile(r'<span class="math">[^<]*</span>[.,;:?)]+')


def _inline_math(_: Any, tokens: list[Token], i: int, *__: Any) -> str:
    return rf'<span class="math">\({escape(tokens[i].content, quote=False)}\)</span>'


def _displayed_math(_: Any, tokens: list[Token], i: int, *__: Any) -> str:
    tex = escape(tokens[i].content.strip(), quote=False)
    if r"\\" in tex:  # as Sphinx does, so that a bare line break works
        tex = rf"\begin{{split}}{tex}\end{{split}}"
    return rf'<div class="math">\[{tex}\]</div>'


PARSER = MarkdownIt("commonmark", {"typographer": True}).enable(["table", "smartquotes"])
PARSER.use(dollarmath_plugin)
PARSER.add_render_rule("math_inline", _inline_math)
PARSER.add_render_rule("math_block", _displayed_math)


def links_in(markdown: str) -> Iterator[tuple[str, str]]:
    """The target and the words of each link into the book."""
    for block in PARSER.parse(markdown):
        for _, target, words in _links(block.children or []):
            yield target, words


def to_html(markdown: str, wording: Callable[[str, str], str]) -> str:
    """The HTML. A link into the book becomes the `wording` of its target and its words."""
    blocks = PARSER.parse(markdown)
    for block in blocks:
        line = block.children or []
        for place, target, words in reversed(list(_links(line))):
            line[place] = PARSER.parseInline(wording(target, words))[0].children or []
        for token in line:
            if token.type == "text":
                token.content = bind(token.content)
    html = PARSER.renderer.render(blocks, PARSER.options, {})
    return FORMULA_AND_STOP.sub(r'<span class="relib-quantity">\g<0></span>', html)


def _links(line: list[Token]) -> Iterator[tuple[slice, str, str]]:
    """Each link into the book: its tokens, its target, and its words with their formulas."""
    opens = (i for i, token in enumerate(line) if token.type == "link_open")
    closes = (i for i, token in enumerate(line) if token.type == "link_close")
    for start, end in zip(opens, closes, strict=True):
        if not urlparse(target := str(line[start].attrs["href"])).scheme:
            words = "".join(_source(token) for token in line[start + 1 : end])
            yield slice(start, end + 1), target, words


def _source(token: Token) -> str:
    if token.type in ("math_inline", "code_inline"):
        return f"{token.markup}{token.content}{token.markup}"
    return " " if token.type == "softbreak" else token.content


def how_close(answer: Answer) -> str:
    """The site's sentence on the tolerance, unless that would give the answer away."""
    if answer.unit == "%" and answer.tolerance is None:
        return f"Answer to within a relative error of {answer.percent:g} %."
    return answer.how_close()
