import subprocess
import sys
from pathlib import Path

import pytest
from built_book import ROOT
from made_up_book import write_book

from _ext.homework.settings import checked_seed, choose
from relib import ModelError


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return write_book(tmp_path_factory.mktemp("root")) / "book"


@pytest.mark.parametrize(
    ("chapters", "exercises"),
    [("2", ""), ("02, 2", ""), ("02-sums.ipynb", ""), ("", "2.2 ex-sums-twice"), ("1 2", "02.2")],
)
def test_only_what_varies_is_set_and_only_once(book, chapters, exercises):
    (chosen,) = choose(book, chapters, exercises)
    assert (chosen.number, chosen.label) == ("2.2", "ex-sums-twice")


@pytest.mark.parametrize(
    ("chapters", "exercises", "message"),
    [
        (" ", "", "name what to set"),
        ("2 9", "", "CHAPTERS: there is no chapter '9'.* 1 2$"),
        ("1-2", "", "no chapter '1-2'"),
        ("2 1", "", "01-basics.ipynb has no exercise whose numbers vary"),
        ("", "2.1", "numbers of 2.1 do not vary; those that vary are 2.2"),
        ("", "ex-sums-fixed", "numbers of ex-sums-fixed do not vary"),
        ("", "2.20", "no exercise '2.20'; those that vary are 2.2"),
        ("", "9.1", "EXERCISES: there is no chapter '9'"),
        ("2", "2", "no exercise '2'; give its number"),
        ("1", "2.2", "2.2 is not in CHAPTERS"),
    ],
)
def test_a_bad_choice_is_refused(book, chapters, exercises, message):
    with pytest.raises(ModelError, match=message):
        choose(book, chapters, exercises)


@pytest.mark.parametrize("seed", ["", " ", "a\nb", "a" * 201])
def test_a_bad_seed_is_refused(seed):
    with pytest.raises(ModelError, match="SEED"):
        checked_seed(seed)


def make(*settings):
    command = ["make", "--silent", "homework", "READY=", *settings]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True)


def test_make_hands_the_settings_on_as_typed(tmp_path):
    (tmp_path / "python").write_text('#!/bin/sh\nshift 2\nprintf "%s\\n" "$@"\n')
    (tmp_path / "python").chmod(0o755)
    text = '山田\'s "class", #1 $5 $(error expanded) `b` \\( ;.csv'
    result = make(f"BIN={tmp_path}", "CHAPTERS=3 4", f"STUDENTS={text}", f"SEED={text}")
    expected = ["--chapters=3 4", "--exercises=", f"--students={text}", f"--seed={text}"]
    assert result.stdout.splitlines() == expected


def test_the_command_reports_a_missing_list_in_one_line(tmp_path):
    missing = tmp_path / "my class.csv"
    result = make(f"BIN={Path(sys.executable).parent}", "CHAPTERS=3", f"STUDENTS={missing}")
    assert result.returncode
    assert result.stderr.startswith(f"No homework was written: {missing}: cannot be read")
