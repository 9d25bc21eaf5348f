"""Two short chapters, for the tests of the homework."""

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

IMPORTS = """
from relib_book.page import *
extra = 0
"""
BASICS = """# Basics

$$ y = x $$ (eq-basics-same)

$$
y = 2x
$$ (eq-basics-twice)
"""
TYPED = """# Sums

## A folded part

```{table} A typed table.
:name: tab-sums-typed

| a |
|---|
```

```{exercise} An old one
:label: ex-sums-old
Prove it.
```
"""
SHOWN = """
equation("a", "b")
equation("a", "c", label="eq-sums-first")
table(["a"], [[1]])
table(["a"], [[1]], caption="Computed.", label="tab-sums-computed")
show(None, alt="First", caption="It has no label.")
explore(None, alt="Second", caption="It has one.", label="fig-sums-moved", x=Slider("x", [1, 2]))
"""
VARYING = r"""
@exercise("Twice / again", "ex-sums-twice", load=Vary(100, range(100, 999)))
def twice(load):
    return Problem(
        f"Double {load} kN, if $0 < x$. See [the table](#tab-sums-computed), "
        "[](#fig-sums-moved) and [the fold](#a-folded-part).",
        [Answer("2 × load", 2 * load + extra, "kN", mistakes={"That is the load.": load})],
        rf"By [the rule](#eq-basics-twice), it is {2 * load + extra} kN:"
        "\n\n$$\\boldsymbol{y} = \\frac{4x}{2}$$",
    )
"""
FIXED = """
@exercise("Fixed", label="ex-sums-fixed")
def fixed():
    return Problem("Halve 4.", [Answer("x", 2)], "It is 2.")
"""


def write_book(root):
    """Chapter 2 has the exercises 2.1 (older form), 2.2 (it varies) and 2.3 (fixed)."""
    chapters = {
        "01-basics": [new_markdown_cell(BASICS)],
        "02-sums": [
            new_markdown_cell(TYPED),
            new_code_cell(IMPORTS),
            new_code_cell(SHOWN),
            *(new_code_cell(code, metadata={"tags": ["exercise"]}) for code in (VARYING, FIXED)),
            new_code_cell("extra = 5000  # too late to change an exercise"),
        ],
    }
    (root / "book").mkdir(parents=True)
    (root / "_config.yml").write_text("title: Sums & <More>\n")
    for name, cells in chapters.items():
        nbformat.write(new_notebook(cells=cells), root / "book" / f"{name}.ipynb")
    return root
