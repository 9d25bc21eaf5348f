"""Makes the site's search list the chapters before the API reference."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config


def name_the_scorer(app: Sphinx, config: Config) -> None:
    """Sphinx would read a path in _config.yml from wherever the build was started."""
    config.html_search_scorer = str(Path(__file__).with_suffix(".js"))


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", name_the_scorer)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
