import csv
import io
import math

import pytest

from relib import ModelError
from relib_book.piers import source as loads
from relib_book.published import SOURCES, Row, check, rows_of, to_csv
from relib_book.published.comparison import in_band
from relib_book.wall import mechanics
from relib_book.wall import source as wall


@pytest.mark.parametrize("source", SOURCES)
def test_every_row_holds(source):
    rows = rows_of(source)
    check(rows)
    assert {row.source for row in rows} == {source}
    assert len({row.item for row in rows}) == len(rows)


def test_a_changed_constant_breaks_the_rows(monkeypatch):
    monkeypatch.setattr(mechanics, "BASE_FRICTION_RATIO", 1.201)
    with pytest.raises(AssertionError, match="Table 2"):
        check(wall.rows())


def row(standing, **fields):
    return Row(**{"source": "wall", "item": "x", "note": "why", "standing": standing} | fields)


@pytest.mark.parametrize(
    "broken",
    [
        row("reproduced", published=1, computed=1.2, tolerance=0.1),
        row("recovered", published=1, computed=math.nan, tolerance=0.1),
        row("checked", expected=1, computed=1.2, tolerance=0.1),
        row("checked", published=1, expected=1.2, computed=1.2, tolerance=0.1),
        row("indicative", computed=1, claim=False),
        in_band("wall", "x", 2.1, (1, 2), "1 to 2"),
        in_band("wall", "x", 1.5, (1, 2), "1 to 2", miss=(2.5, 0.1)),
        row("differs", published=1, computed=2, expected=3, tolerance=0.1),
        row("differs", published=1, computed=1, expected=1, tolerance=0.1),
    ],
)
def test_each_standing_can_fail(broken):
    assert not broken.holds


def test_a_row_that_could_not_be_checked_is_refused():
    with pytest.raises(ModelError, match="claim"):
        row("indicative", computed=1)


def test_a_printed_result_is_counted_once():
    # Table 2 of the wall prints 31 indices and 5 times; the loads print one result, "four".
    assert sum(row.is_printed_result for row in wall.rows()) == 31 + 5
    assert [row.published for row in loads.combination_rows() if row.published] == [4]


def test_csv_keeps_text_as_text():
    text = to_csv([row("unavailable", item="=1+1", note='a, "b"\nc', published=-2.5)])
    (line,) = csv.DictReader(io.StringIO(text))
    assert (line["item"], line["note"], line["published"]) == ("'=1+1", 'a, "b"\nc', "-2.5")
