"""A chapter's slides as one web page, which needs no kernel and no network."""

import re
import shutil
from collections.abc import Mapping
from html import escape
from pathlib import Path

from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from _ext.slides.height import widened
from _ext.slides.lecture import Slide
from _ext.slides.parts import Part

HERE = Path(__file__).resolve().parent
FROM_THE_SITE = (
    "explorer.js",
    "mathjax/tex-chtml-full.js",
    "mathjax/output/chtml/fonts/woff-v2",
)
LINK = re.compile(r"</?a\b[^>]*>")  # each leads to a notebook, which the slides do not hold
# A browser may break a line after a formula, even before a full stop.
PUNCTUATED = re.compile(r'<span class="math inline">[^<]*</span>[.,;:?)]+')
CAPTION = re.compile(r"<figcaption>.*?</figcaption>", re.S)
PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="stylesheet" href="_static/slides.css">
<script src="_static/slides.js"></script>
<script src="_static/explorer.js"></script>
<script defer src="_static/mathjax/tex-chtml-full.js"></script>
<body class="mathjax_ignore">
<main>
{slides}
<nav>
<span>{title}</span>
<button data-step="-1" aria-label="Previous slide">‹</button>
<output></output>
<button data-step="1" aria-label="Next slide">›</button>
</nav>
</main>
</html>
"""


def typeset(latex: str, options: Mapping[str, bool]) -> str:
    if options["display_mode"]:
        return rf"\[{escape(widened(latex))}\]"
    return rf"\({escape(latex)}\)"


_WRITER = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True, renderer=typeset)


def rendered(parts: list[Part]) -> str:
    """Neighbours are set together, so that the items of a list stay one list."""
    markdown = "\n\n".join(part.shown.strip("\n") for part in parts)
    html = LINK.sub("", _WRITER.render(markdown))
    return PUNCTUATED.sub(r'<span class="unbroken">\g<0></span>', html)


def section(slide: Slide, parts: list[Part], explorers: Mapping[str, str]) -> str:
    """A figure takes the right of its slide, with the words and its caption beside it."""
    shown = [parts[i] for i in slide.parts if parts[i].kind not in ("heading", "rule")]
    figures = "".join(part.shown for part in shown if part.kind == "figure")
    words = rendered([part for part in shown if part.kind != "figure"])
    if slide.continued:
        words = f"<p>{_WRITER.renderInline(slide.continued)} (continued)</p>{words}"
    if figures:
        captions = "".join(CAPTION.findall(figures)).replace("figcaption>", "p>")
        figures = CAPTION.sub("", figures)
        for still, live in explorers.items():
            figures = figures.replace(still, live)
        words = f"{words}<footer>{captions}</footer>" if captions else words
    title, *subtitle = (LINK.sub("", _WRITER.renderInline(each)) for each in slide.titles)
    small = "".join(f" <small>{each}</small>" for each in subtitle)
    return (
        f'<section class="{slide.kind}"><h2>{title}{small}</h2><div class="content">'
        f'<div class="words">{words}</div>{figures}</div></section>'
    )


def deck(slides: list[Slide], parts: list[Part], explorers: Mapping[str, str]) -> str:
    """The page. `explorers` gives each explorer with its sliders, by its still picture."""
    sections = "\n".join(section(slide, parts, explorers) for slide in slides)
    return PAGE.format(title=escape(slides[0].titles[0]), slides=sections)


def copy_static(site: Path, folder: Path) -> None:
    """Gives the folder of slides all that they load, so that it works wherever it is copied."""
    sources = {name: site / "_static" / name for name in FROM_THE_SITE}
    sources |= {name: HERE / name for name in ("slides.css", "slides.js")}
    for name, source in sources.items():
        target = folder / "_static" / name
        target.parent.mkdir(parents=True, exist_ok=True)
        if source.is_dir():
            shutil.copytree(source, target)
        else:
            shutil.copy(source, target)
