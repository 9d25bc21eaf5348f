# Keeps the output of each solution folded until you click it
import html

from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import register_cell_magic
from IPython.display import HTML, display
from IPython.utils.capture import capture_output


@register_cell_magic
def folded(title: str, code: str) -> None:
    with capture_output(stderr=False) as captured:
        InteractiveShell.instance().run_cell(code).raise_error()
    shown = [{"text/plain": captured.stdout}, *(output.data for output in captured.outputs)]
    body = "".join(
        data.get("text/html") or f"<pre>{html.escape(data['text/plain'])}</pre>" for data in shown
    )
    display(HTML(f"<details><summary>Output for {html.escape(title)}</summary>{body}</details>"))
