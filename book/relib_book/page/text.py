"""Text whose numbers follow the inputs, in the notebook editions. The build writes the calls."""

import html
import re
from collections.abc import Callable
from typing import Any

from IPython.core.interactiveshell import InteractiveShell
from IPython.display import HTML, Markdown, Math, display
from IPython.utils.capture import capture_output

EVAL = re.compile(r"\{eval\}(?P<ticks>`+)(?P<expression>.+?)(?P=ticks)")


def text(markdown: str) -> None:
    """Display Markdown, with each ``{eval}`` role worked out from the notebook's variables."""
    names = InteractiveShell.instance().user_ns
    display(Markdown(put_in(markdown.strip("\n"), lambda expression: eval(expression, names))))


def put_in(markdown: str, value_of: Callable[[str], Any]) -> str:
    """Replace each ``{eval}`` role by its value: mathematics, or text that stays text."""

    def shown(found: re.Match[str]) -> str:
        value = value_of(found["expression"])
        if not isinstance(value, Math):
            return re.sub(r"[\\`*_$|\[\]<>]", lambda sign: f"&#{ord(sign[0])};", str(value))
        before, after = markdown[: found.start()], markdown[found.end() :]
        opens = re.search(r"(?:\A|\n\s*\n)( *)\Z", before)
        if opens and re.match(r"\s*\Z| *\n\s*\n", after):  # alone in its paragraph
            return f"\n{opens[1]}".join(["$$", value.data, "$$"])
        # A bar would end a table's cell.
        return "$" + value.data.replace(r"\|", r"\Vert ").replace("|", r"\vert ").strip() + "$"

    return EVAL.sub(shown, markdown)


def _folded(title: str, code: str) -> None:
    """The cell magic ``%%folded``: it keeps a solution's output folded until it is clicked."""
    with capture_output(stderr=False) as captured:
        InteractiveShell.instance().run_cell(code).raise_error()
    shown = [{"text/plain": captured.stdout}, *(output.data for output in captured.outputs)]
    body = "".join(
        data.get("text/html")
        or data.get("text/latex")
        or f"<pre>{html.escape(data['text/plain'])}</pre>"
        for data in shown
    )
    display(HTML(f"<details><summary>Output for {html.escape(title)}</summary>{body}</details>"))


def load_ipython_extension(shell: Any) -> None:
    """Give an edition the two things that its text cells and its solutions need."""
    shell.register_magic_function(_folded, "cell", "folded")
    shell.push({"_text": text})
