"""Numbers for sections, equations, figures, tables, examples and algorithms, and links to them.

A chapter's number comes from its file name, so it holds in a preview and across a gap in the book.
"""

import html
import re
from dataclasses import dataclass
from typing import Any, ClassVar

from docutils import nodes
from docutils.parsers.rst import directives
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.domains import Domain
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx.util.docutils import SphinxDirective
from sphinx.util.nodes import make_refnode

# What relib_book.page writes round a captioned output, and after a labelled equation.
CAPTIONED = re.compile(
    r'<figure class="relib-(figure|tabular)"(?: id="(.*?)")?>(.*)</figure>', re.S
)
CAPTION = re.compile(r"<figcaption>(.*?)</figcaption>", re.S)
EQUATION_LABEL = re.compile(r"\\label\{(.*?)\}")
NUMBERED_TARGET = re.compile(r"#((?:eq|fig|tab|eg|alg|ex)-[\w-]+)$")


class computed_table(nodes.General, nodes.Element):
    pass


class example(nodes.Admonition, nodes.Element):
    pass


class algorithm(nodes.Admonition, nodes.Element):
    pass


class Box(SphinxDirective):
    """A worked example or an algorithm, under the directive names that JupyterLab also knows."""

    required_arguments = 1
    final_argument_whitespace = True
    has_content = True
    option_spec: ClassVar = {"label": directives.unchanged_required}

    def run(self) -> list[nodes.Node]:
        kind = algorithm if self.name.endswith("algorithm") else example
        box = kind(classes=["admonition", f"relib-{kind.__name__}"])
        self.set_source_info(box)
        box += nodes.title("", "", *self.state.inline_text(self.arguments[0], self.lineno)[0])
        self.state.nested_parse(self.content, self.content_offset, box)
        name(box, self.options.get("label"), self.state.document)
        return [box]


class Boxes(Domain):
    """Sphinx allows a colon in a directive's name only after a domain's name."""

    name = label = "prf"
    directives: ClassVar = {"example": Box, "algorithm": Box}  # type: ignore[misc]

    def merge_domaindata(self, *_: Any) -> None:
        pass

    def resolve_any_xref(self, *_: Any) -> list[Any]:
        return []


def name(node: nodes.Element, label: str | None, document: nodes.document) -> None:
    if label:
        node["names"].append(label)
        document.note_explicit_target(node)


class NumberOutputs(SphinxTransform):
    """Turns what the code cells display into figures, tables and equations that Sphinx counts."""

    default_priority = 200  # before Sphinx gives each countable node an id

    def apply(self, **_: Any) -> None:
        for bundle in list(self.document.findall(nodes.container)):
            if bundle.get("nb_element") != "mime_bundle":
                continue
            raw, maths = bundle.next_node(nodes.raw), bundle.next_node(nodes.math_block)
            if raw and (found := CAPTIONED.fullmatch(raw.astext())) and CAPTION.search(found[3]):
                bundle.replace_self(self.captioned(*found.groups()))
            elif maths and (found := EQUATION_LABEL.search(maths.astext())):
                bundle.replace_self(self.equation(maths.astext().replace(found[0], ""), found[1]))

    def captioned(self, kind: str, label: str | None, inside: str) -> nodes.Element:
        before, words, after = CAPTION.split(inside, maxsplit=1)
        body = nodes.raw("", before + after, format="html")
        caption = nodes.caption("", html.unescape(words))
        node = (
            nodes.figure("", body, caption)
            if kind == "figure"
            else computed_table("", caption, body)
        )
        node["classes"].append(f"relib-{kind}")
        name(node, label, self.document)
        return node

    def equation(self, latex: str, label: str) -> nodes.Element:
        node = nodes.math_block(latex, latex, nowrap=False, label=label, docname=self.env.docname)
        domain: Any = self.env.get_domain("math")
        domain.note_equation(self.env.docname, label, location=self.env.docname)
        node["number"] = domain.get_equation_number_for(label)
        node["ids"].append(f"equation-{label}")
        return node


class MarkNumberedLinks(SphinxTransform):
    """Sets aside each link to a numbered thing for `resolve_link`.

    JupyterLab cannot number what a code cell draws, but it can show a plain link.
    """

    default_priority = 200

    def apply(self, **_: Any) -> None:
        links = nodes.reference | addnodes.pending_xref
        for link in list(self.document.findall(lambda node: isinstance(node, links))):
            if link.get("id_link"):
                target = link["refuri"]
            elif link.get("reftype") == "myst":
                target = f"#{link['reftargetid']}" if link.get("reftargetid") else link["reftarget"]
            else:
                continue
            if found := NUMBERED_TARGET.search(target):
                marked = addnodes.pending_xref(
                    "", nodes.inline("", link.astext()), refdomain="", reftype="numbered"
                )
                marked["reftarget"], marked["refdoc"] = found[1], self.env.docname
                marked["refexplicit"] = True  # or sphinx-exercise would take over its own labels
                marked.source, marked.line = link.source, link.line
                link.replace_self(marked)


@dataclass(frozen=True)
class Numbered:
    """A numbered thing: where it is, and what the book calls it."""

    page: str
    anchor: str
    number: str  # "3.2"
    name: str  # "Figure 3.2" or "Equation (3.2)"

    def link_text(self, here: str, words: str) -> str:
        """What a link to it says on the page `here`, in place of the author's words."""
        # "Table 2" of an unnumbered page would mean nothing on another page.
        if words and self.page != here and not chapter_number(self.page):
            return words
        lower = self.anchor.startswith("equation-") and not words[:2].istitle()
        return self.name.lower() if lower else self.name


def find_numbered(env: BuildEnvironment, label: str, here: str) -> Numbered | None:
    """The thing with this label or id, on the page `here` or else on any page."""
    anchor = f"equation-{label}" if label.startswith("eq-") else label
    formats = env.config.numfig_format | {"displaymath": "Equation (%s)"}
    for page in (here, *env.toc_fignumbers):
        for kind, numbers in env.toc_fignumbers.get(page, {}).items():
            if anchor in numbers:
                number = ".".join(map(str, numbers[anchor]))
                return Numbered(page, anchor, number, formats[kind] % number)
    return None


def resolve_link(
    app: Sphinx, env: BuildEnvironment, link: addnodes.pending_xref, words: nodes.Element
) -> nodes.Element | None:
    """Replaces a link's words by "Figure 3.2", "equation (3.1)" and so on."""
    if link["reftype"] != "numbered":
        return None
    label, here = link["reftarget"], link["refdoc"]
    if found := find_numbered(env, label, here):
        text = re.sub(r" (?=\(?\d)", "\N{NO-BREAK SPACE}", found.link_text(here, words.astext()))
        return make_refnode(app.builder, here, found.page, found.anchor, nodes.Text(text))
    logging.getLogger(__name__).warning(f"undefined label: {label!r}", location=link)
    return words


def chapter_number(page: str) -> tuple[int, ...]:
    """(3,) for "book/03-form-wall", and () for a page that is not a chapter."""
    found = re.match(r"book/(\d+)-", page)
    return (int(found[1]),) if found else ()


def assign_numbers(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Numbers each chapter's sections, and starts every count afresh on each page."""
    for page, contents in env.tocs.items():
        if chapter := chapter_number(page):
            title, *headings = contents.findall(nodes.reference)
            # A section's link is four levels below the title's item. Subsections get no number.
            sections = [h for h in headings if h.parent.parent.parent.parent is contents[0]]
            for link in headings:
                link["secnumber"] = ()
            title["secnumber"] = chapter
            for i, link in enumerate(sections, 1):
                link["secnumber"] = (*chapter, i)
            env.toc_secnumbers[page] = {h["anchorname"]: h["secnumber"] for h in (title, *headings)}
            env.titles[page]["secnumber"] = chapter
    for page, kinds in env.toc_fignumbers.items():
        for numbers in kinds.values():
            for i, anchor in enumerate(numbers, 1):
                numbers[anchor] = (*chapter_number(page), i)
    return []


def name_the_kinds(app: Sphinx, config: Any) -> None:
    for kind in ("figure", "table", "example", "algorithm"):
        config.numfig_format[kind] = f"{kind.title()} %s"


def as_tag(tag: str) -> tuple[Any, Any]:
    return (
        lambda writer, node: writer.body.append(writer.starttag(node, tag)),
        lambda writer, node: writer.body.append(f"</{tag}>\n"),
    )


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_enumerable_node(computed_table, "table", html=as_tag("div"))
    app.add_enumerable_node(example, "example", html=as_tag("div"))
    app.add_enumerable_node(algorithm, "algorithm", html=as_tag("div"))
    app.add_domain(Boxes)
    app.add_transform(NumberOutputs)
    app.add_transform(MarkNumberedLinks)
    app.connect("config-inited", name_the_kinds, priority=900)
    app.connect("env-get-updated", assign_numbers, priority=900)
    app.connect("missing-reference", resolve_link, priority=100)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
