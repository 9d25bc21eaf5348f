"""Checks CHAPTERS, EXERCISES and SEED, without running any chapter."""

import re
import unicodedata
from pathlib import Path

from _ext.homework.sources import Listed, chapter_files, exercises_in
from relib.errors import ModelError
from relib.files.text import normalised

MAX_SEED = 200  # characters
USAGE = 'name what to set, as in make homework CHAPTERS="3 4" or make homework EXERCISES="3.2 4.1"'


def choose(book: Path, chapters: str, exercises: str) -> list[Listed]:
    """The exercises to set, each once and in the order in which they were named.

    Parameters
    ----------
    book : Path
        The folder of the chapters.
    chapters : str
        Numbers. Every exercise of theirs that varies is set, unless there are `exercises`.
    exercises : str
        Numbers such as 3.2, or labels. They must be in the `chapters`, if those are given.
    """
    files = chapter_files(book)
    named = [_chapter(files, word, "CHAPTERS") for word in _words(chapters)]
    picked = [_exercise(files, word) for word in _words(exercises)]
    if not named and not picked:
        raise ModelError(USAGE)
    for each in picked:
        if named and each.chapter not in named:
            raise ModelError(
                f"EXERCISES: {each.number} is not in CHAPTERS; add its chapter, or give no CHAPTERS"
            )
    return list(dict.fromkeys(picked or [each for page in named for each in _varying(page)]))


def checked_seed(seed: str | None) -> str:
    """The seed without blanks at its ends, or "" if none is set."""
    if seed is None:
        return ""
    seed = unicodedata.normalize("NFKC", seed).strip()
    if not seed:
        raise ModelError("SEED is empty; give a number or a phrase, or leave SEED out")
    if len(seed) > MAX_SEED or not seed.isprintable():
        raise ModelError(f"SEED must be one line of at most {MAX_SEED} printable characters")
    return seed


def _words(setting: str) -> list[str]:
    return re.findall(r"[^\s,;]+", normalised(setting))


def _chapter(files: dict[int, Path], word: str, setting: str) -> Path:
    for number, page in files.items():
        if word.lstrip("0") == str(number) or word in (page.name, page.stem):
            return page
    raise ModelError(
        f"{setting}: there is no chapter {word!r}; "
        f"give numbers with blanks between them, from {' '.join(map(str, files))}"
    )


def _varying(chapter: Path) -> list[Listed]:
    if found := [each for each in exercises_in(chapter) if each.varies]:
        return found
    raise ModelError(
        f"{chapter.name} has no exercise whose numbers vary, so it can give no homework"
    )


def _exercise(files: dict[int, Path], word: str) -> Listed:
    chapter, point, _ = word.partition(".")
    pages = [_chapter(files, chapter, "EXERCISES")] if point else files.values()
    names = (word.lower(), word.lstrip("0"))
    listed = (each for page in pages for each in exercises_in(page))
    found = next((each for each in listed if each.label in names or each.number in names), None)
    if found and found.varies:
        return found
    if found or point:
        page = found.chapter if found else next(iter(pages))
        advice = f"those that vary are {' '.join(each.number for each in _varying(page))}"
    else:
        advice = "give its number, such as 3.2, or its label, such as ex-tie"
    cause = f"the numbers of {word} do not vary" if found else f"there is no exercise {word!r}"
    raise ModelError(f"EXERCISES: {cause}; {advice}")
