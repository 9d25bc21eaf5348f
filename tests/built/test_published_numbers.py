"""The page of published numbers: its first screen, and its agreement with the CSV file."""

import csv
import math
import re
from collections import Counter

import pytest
from bs4 import BeautifulSoup
from built_book import HTML
from page_checks import check_accessibility

from relib_book.published import SOURCES, STANDINGS

PAGE = "book/published-numbers"
FIVE = ("wall", "web", "loads", "truss", "seismic")
RELEASED_COLUMNS = ["source", "item", "published", "computed", "tolerance", "standing", "note"]
DISAGREEING = ("differs", "unavailable")


def article(name):
    return BeautifulSoup((HTML / f"{name}.html").read_text(encoding="utf-8"), "html.parser").article


def words(tag):
    return " ".join(tag.get_text().split())


@pytest.fixture(scope="module")
def page():
    return article(PAGE)


@pytest.fixture(scope="module")
def rows(page):
    target = page.select_one("a[download]")["href"]
    with open(HTML / "book" / target, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def pick(rows, *parts, **columns):
    """The rows whose item holds all the `parts`, and whose `columns` have these values."""
    return [
        row
        for row in rows
        if all(part in row["item"] for part in parts)
        and all(row[name] == value for name, value in columns.items())
    ]


def values(rows, column):
    return sorted(float(row[column]) for row in rows)


def distances(rows):
    """From the source's values, in per cent and in rising order. The gap column is not used."""
    return sorted(
        100 * abs(float(row["computed"]) / float(row["published"] or row["implied"]) - 1)
        for row in rows
    )


def wall_numbers(rows):
    (index,) = pick(rows, "FORM")
    table = pick(rows, standing="recovered")
    return [len(table), *(f"{float(index[name]):.3f}" for name in ("published", "computed"))]


def web_numbers(rows):
    (balance,) = pick(rows, cause="Upper panel overrated")
    return [
        len(pick(rows, "Pf", standing="unavailable")),
        *(math.ceil(distances(pick(rows, part))[-1]) for part in ("optimum λ", "σ1")),
        *(f"{float(balance[name]):.2f}" for name in ("published", "computed")),
    ]


def loads_numbers(rows):
    assert len(pick(rows, standing="differs")) == 1  # "one slip"
    return [len(pick(rows, standing=standing)) for standing in ("checked", "indicative")]


def truss_numbers(rows):
    areas, probabilities = (pick(rows, part, standing="recovered") for part in ("area", "PF"))
    assert all(round(float(row["computed"])) == float(row["published"]) for row in areas)
    return [
        len(areas),
        len(probabilities),
        math.ceil(distances(probabilities)[-1]),
        len(pick(rows, standing="differs", printed_result="yes")),
        *(f"{saving:.1f}" for saving in distances(pick(rows, cause="Search stopped early"))),
    ]


def seismic_numbers(rows):
    frame, (tower,) = pick(rows, "4π", "α·D̄r"), pick(rows, cause="Our own tower")
    least, *_, greatest = distances(pick(rows, "ω1", standing="differs"))
    return [
        *(f"{100 * value:.1f}" for value in values(frame, "computed")),
        *(round(100 * value) for value in values(frame, "published")),
        round(least),
        round(greatest),
        *(round(100 * float(tower[name])) for name in ("least", "greatest", "published")),
    ]


NUMBERS = dict(
    zip(
        FIVE,
        (wall_numbers, web_numbers, loads_numbers, truss_numbers, seismic_numbers),
        strict=True,
    )
)


def test_the_csv_has_every_source(rows):
    assert list(rows[0])[:7] == RELEASED_COLUMNS
    assert {row["source"] for row in rows} == set(SOURCES)
    assert {row["standing"] for row in rows} == set(STANDINGS)
    for row in rows:
        if row["standing"] in ("reproduced", "recovered"):
            assert row["checked_against"] == row["published"]
        if row["standing"] in DISAGREEING:
            assert row["note"]
        if row["tolerance"]:
            miss = abs(float(row["computed"]) - float(row["checked_against"]))
            rounding = 1e-9 * abs(float(row["computed"]))  # the file has ten figures
            assert miss <= float(row["tolerance"]) + rounding


@pytest.mark.parametrize("source", FIVE)
def test_every_number_in_a_verdict_comes_from_the_csv(page, rows, source):
    verdict = words(page.select_one(f".relib-verdict[data-source={source}]"))
    expected = NUMBERS[source](pick(rows, source=source))
    assert re.findall(r"\d+(?:\.\d+)?", verdict) == [str(number) for number in expected]


@pytest.mark.parametrize("source", SOURCES)
def test_each_fold_holds_and_counts_its_rows_of_the_csv(page, rows, source):
    expected = {}
    for row in pick(rows, source=source):
        rest = "Not in agreement" if row["standing"] in DISAGREEING else "In agreement"
        expected.setdefault(row["cause"] or rest, []).append(" ".join(row["item"].split()))
    shown = {}
    for fold in page.select(f".relib-causes[data-source={source}] details"):
        heading, _, count = words(fold.summary).rpartition(": ")
        name = heading or words(fold.parent.strong).partition(" ")[2]  # after the sign
        assert name not in shown and not fold.has_attr("open")
        shown[name] = [words(line.td) for line in fold.select("tbody tr")]
        assert int(count.split()[0]) == len(shown[name])
    assert shown == expected


def test_the_table_of_counts_is_that_of_the_csv(page, rows):
    table = page.select_one("#tab-counts")
    sources = [words(cell) for cell in table.select("th")[1:]]
    shown = Counter()
    for line in table.select("tbody tr"):
        standing, *counts = map(words, line.select("td"))
        for source, count in zip(sources, counts, strict=True):
            shown[source, standing.split()[-1]] = int(count)
    five = [row for row in rows if row["source"] in FIVE]
    assert +shown == Counter((row["source"], row["standing"]) for row in five)


@pytest.mark.parametrize("source", FIVE)
def test_a_sources_page_opens_with_the_same_verdict(page, source):
    opening = article(f"book/sources/{source}").select_one("section p")
    assert words(opening) == words(page.select_one(f".relib-verdict[data-source={source}]"))


def test_the_first_screen_holds_every_verdict(open_page):
    page = open_page(PAGE)
    for width, height, parts, count in (
        (1280, 800, ".relib-verdict, .relib-overview img", 6),
        (390, 844, ".relib-verdict", 5),
    ):
        page.set_viewport_size({"width": width, "height": height})
        boxes = [part.bounding_box() for part in page.locator(parts).all()]
        assert len(boxes) == count
        assert max(box["y"] + box["height"] for box in boxes) <= height


def test_the_unfolded_tables_can_be_read_on_a_phone(open_page):
    page = open_page(PAGE, 390)
    page.locator("details.relib-rows").evaluate_all("all => all.forEach(one => one.open = true)")
    too_wide = "boxes => boxes.filter(box => box.scrollWidth > box.clientWidth + 2).length"
    assert page.locator(".relib-table, .relib-comparison td").evaluate_all(too_wide) == 0


def test_accessibility(open_page):
    check_accessibility(open_page(PAGE))
