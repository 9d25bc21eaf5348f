import csv
import io
import math
from dataclasses import replace

import pytest

from relib import ModelError
from relib_book.piers import source as loads
from relib_book.published import SOURCES, Cause, Row, check, rows_of, sections, to_csv, verdict_on
from relib_book.published.chart import draw_ratios
from relib_book.published.comparison import in_band
from relib_book.wall import mechanics
from relib_book.wall import source as wall


@pytest.mark.parametrize("source", SOURCES)
def test_every_row_holds(source):
    rows = rows_of(source)
    check(rows)
    assert {row.source for row in rows} == {source}
    assert len({row.item for row in rows}) == len(rows)
    if source != "other":
        assert [row.item for row in rows if row.agrees == bool(row.cause)] == []
    assert [row.item for row in rows if row.standing == "differs" and row.gap is None] == []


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
        row("differs", implied=1, computed=1, expected=1, tolerance=0.1),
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


def test_a_missed_band_is_measured_from_its_nearer_edge():
    below, above = (in_band("wall", "x", at, (2, 4), "2 to 4", miss=(at, 0.1)) for at in (1, 5))
    assert (below.gap, above.gap) == (-0.5, 0.25)


def test_the_verdict_follows_the_rows():
    first, *rest = wall.rows()
    lost = replace(first, standing="unavailable")
    assert "all 31 values" in verdict_on("wall", [first, *rest]).reasons
    assert "30 of 31 values" in verdict_on("wall", [lost, *rest]).reasons
    with pytest.raises(AssertionError):
        verdict_on("wall", [replace(first, computed=9), *rest])


def test_the_chart_puts_each_cause_on_its_own_line_and_side():
    differs = {"published": 2, "tolerance": 0.1}
    rows = [
        row("reproduced", published=2, computed=2, tolerance=0.1),
        row("differs", computed=1, expected=1, cause=Cause("Halved", "."), **differs),
        row("differs", computed=4, expected=4, cause=Cause("Doubled", "."), **differs),
    ]
    (ax,) = draw_ratios(rows, {"wall": "Wall"}).axes
    names = [label.get_text() for label in ax.get_yticklabels()]
    ticks = {round(tick.get_position()[0], 6): tick.get_text() for tick in ax.get_xticklabels()}
    marks = [line.get_xydata()[0] for line in ax.lines if len(line.get_xydata()) == 1]
    assert {names[int(y)]: ticks[round(x, 6)] for x, y in marks} == {
        "Results that agree": "equal",
        "Halved": "÷2",
        "Doubled": "×2",
    }


def test_a_cause_is_shown_once_and_as_text(monkeypatch):
    shown = []
    monkeypatch.setattr(sections, "display", shown.append)
    cause = Cause("<b>name", "<b>explanation")
    sections.show_by_cause("wall", [row("unavailable", item=item, cause=cause) for item in "xy"])
    html = shown[0].data
    assert "<b>" not in html
    assert (html.count("&lt;b&gt;name"), html.count("&lt;b&gt;explanation")) == (1, 1)


def test_csv_tells_the_gap_from_the_check_on_our_own_value():
    cause = Cause("Name", "Because.")
    text = to_csv([row("differs", published=2, computed=3, expected=3.1, tolerance=1, cause=cause)])
    (line,) = csv.DictReader(io.StringIO(text))
    assert (line["gap"], line["checked_against"]) == ("0.5", "3.1")
    assert (line["cause"], line["note"], line["printed_result"]) == ("Name", "Because. why", "yes")


def test_csv_keeps_text_as_text():
    text = to_csv([row("unavailable", item="=1+1", note='a, "b"\nc', published=-2.5)])
    (line,) = csv.DictReader(io.StringIO(text))
    assert (line["item"], line["note"], line["published"]) == ("'=1+1", 'a, "b"\nc', "-2.5")
