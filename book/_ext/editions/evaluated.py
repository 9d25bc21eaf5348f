"""Keeps what each {eval} role gave, so that the editions need not run the notebook again."""

from dataclasses import dataclass

from docutils import nodes
from myst_nb.ext.eval import EvalRoleAny
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment


@dataclass(frozen=True)
class Value:
    text: str
    is_latex: bool


def values_of(env: BuildEnvironment, page: str) -> dict[str, list[Value]]:
    """Each expression's values, in the order of the page."""
    # Sphinx gathers a page's metadata from the processes that read side by side.
    return env.metadata[page].setdefault("evaluated", {})


class RememberedEval(EvalRoleAny):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        shown, messages = super().run()
        forms = {form.get("mime_type"): form.astext() for bundle in shown for form in bundle}
        latex = forms.get("text/latex", "").removeprefix(r"\displaystyle ").strip()
        env = self.document.settings.env
        value = Value(latex or forms.get("text/plain", ""), bool(latex))
        values_of(env, env.docname).setdefault(self.text, []).append(value)
        return shown, messages


def setup(app: Sphinx) -> dict[str, bool]:
    app.setup_extension("myst_nb")
    app.add_role("eval", RememberedEval(), override=True)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
