"""The setting ``relib_solutions``: which pages show their solutions and their answer boxes."""

from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.errors import ConfigError

from _ext.site.numbering import chapter_number


def shows_answer_boxes(config: Config) -> bool:
    return config.relib_solutions is not False


def shows_solutions(config: Config, page: str) -> bool:
    """A list can name only chapters, so it withholds nothing from an appendix."""
    if isinstance(config.relib_solutions, bool):
        return config.relib_solutions
    return all(number in config.relib_solutions for number in chapter_number(page))


def check_setting(setting: object, source: Path) -> None:
    """A chapter that is dropped from the site may stay in the list, since its file is there."""
    if isinstance(setting, bool):
        return
    if not isinstance(setting, list) or any(type(each) is not int for each in setting):
        raise ConfigError(
            "relib_solutions in _config.yml must be true, false or a list of chapter numbers, "
            f"such as [1, 2, 3], with no quotes or leading zeros. It is {setting!r}."
        )
    files = source.glob("book/*.ipynb")
    chapters = sorted(number for file in files for number in chapter_number(f"book/{file.stem}"))
    for number in setting:
        if number not in chapters:
            raise ConfigError(
                f"relib_solutions in _config.yml names chapter {number}, which the book does not "
                f"have. Its chapters are {', '.join(map(str, chapters))}."
            )


def check_config(app: Sphinx, config: Config) -> None:
    check_setting(config.relib_solutions, Path(app.srcdir))


def setup(app: Sphinx) -> dict[str, bool]:
    app.add_config_value("relib_solutions", True, "env", (bool, list))
    app.connect("config-inited", check_config)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
