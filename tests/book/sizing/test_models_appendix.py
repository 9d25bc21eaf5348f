"""Each derived figure of the appendix of models, from the inputs that the JCSS code prints."""

import re
from pathlib import Path

import numpy as np
import pytest
from scipy import stats

from relib import Gumbel, Lognormal

PAGE = (Path(__file__).parents[3] / "book" / "models.md").read_text(encoding="utf-8")
LIVES = 100_000


def printed(name):
    """The two numbers of the row that starts with `name`, as text."""
    (row,) = re.findall(rf"^\| {re.escape(name)} \|(.*)", PAGE, re.M)
    return [cell.strip(" †‡") for cell in row.split("|")[:2]]


def check_row(name, *values, errors=(0, 0)):
    """The values round to the row's, give or take the `errors` of a simulation."""
    for text, value, error in zip(printed(name), values, errors, strict=True):
        half_digit = 0.5 * 10.0 ** -len(text.partition(".")[2])
        assert abs(float(text) - value) <= half_digit + error, (name, text, value)


def product(*factors):
    """The mean and c.o.v. of a product of independent factors, each a mean and a c.o.v."""
    means, covs = np.array(factors).T
    return means.prod(), np.sqrt((1 + covs**2).prod() - 1)


def test_the_code_on_the_page_gives_the_numbers_worked_beside_it():
    names = {}
    exec("\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.S)), names)
    fy, annual, snow = names["fy"], names["annual"], names["snow"]
    check_row("Yield, S355, LN", fy.mean / 355, fy.std / fy.mean)
    check_row("Ground, 50 years, G†", snow.mean / 1.2, snow.std / snow.mean)
    for text in (f"{fy.mean:.0f} MPa", f"{fy.std:.0f} MPa", f"{snow.mean:.2f}\\ "):
        assert f"= {text}" in PAGE
    assert f"= {annual.mean:.3f} + 0.7797 \\times {annual.std:.3f}" in PAGE


def test_weights():
    check_row("Rolled section", *product((1, 0.01), (1.01, 0.04 / 1.01)))
    check_row("200 mm slab", *product((1, 0.04), (1.003, (4 + 0.006 * 200) / 200.6)))


@pytest.mark.parametrize(
    "one_year, fifty, cov",
    [
        ("Ground, 1 year, G‡", "Ground, 50 years, G†", 0.5),
        ("Speed, 1 year, G", "Speed, 50 years, G", 0.15),
    ],
)
def test_snow_and_wind(one_year, fifty, cov):
    annual = Gumbel(mean=1, cov=cov)
    nominal, largest = annual.ppf(0.98), annual.maximum_of(50)
    check_row(one_year, 1 / nominal, cov)
    check_row(fifty, largest.mean / nominal, largest.std / largest.mean)


def test_the_wind_factors_together():
    mean, cov = product((0.8, 0.15), (1, 0.125), (1, 0.2))
    check_row("All three, LN", mean, cov)


def test_steel():
    for grade in (235, 355):
        check_row(f"Yield, S{grade}, LN", (grade * np.exp(1.75 * 0.07) - 20) / grade, 0.07)
    check_row("Bar yield, S500, N", (500 + 2 * 30) / 500, 30 / (500 + 2 * 30))


@pytest.mark.parametrize("grade, m, s", [(25, 3.65, 0.12), (35, 3.85, 0.09), (45, 3.98, 0.07)])
def test_concrete(grade, m, s):
    power = stats.lognorm(0.96 * s * np.sqrt(3 / 2 * 10 / 8), scale=np.exp(0.96 * m))
    in_place = product((0.8 / grade, 0), (power.mean(), power.std() / power.mean()), (1, 0.06))
    check_row(f"C{grade}", *in_place)


def test_timber():
    covs = {"Bending": 0.25, "Tension": 1.2 * 0.25, "Compression": 0.8 * 0.25, "Shear": 0.25}
    for name, cov in (covs | {"Glulam, bending": 0.15}).items():
        check_row(name, 1 / Lognormal(mean=1, cov=cov).ppf(0.05), cov)


def gamma(mean, std):
    return stats.gamma((mean / std) ** 2, scale=std**2 / mean)


def largest_floor_loads(use, area, brief_std=None):
    """The largest load of each of many lives of 50 years, one tenant after another."""
    mean, between, within, stay, brief_mean, interval = (
        float(printed(name)[["Office", "Home"].index(use)])
        for name in (
            "Sustained: mean",
            r"$\sigma_V$, between floors",
            r"$\sigma_U$, within a floor",
            "Interval between changes",
            "Intermittent: mean",
            "Interval between events",
        )
    )
    sustained = gamma(mean, np.sqrt(between**2 + 2 * within**2 * 20 / area))
    levels = np.linspace(0, 25, 5000)
    rarity = -gamma(brief_mean, brief_std or brief_mean).logsf(levels)
    rng = np.random.default_rng(0)
    left, largest = np.full(LIVES, 50.0), np.zeros(LIVES)
    while (live := np.flatnonzero(left)).size:
        years = np.minimum(rng.exponential(stay, live.size), left[live])
        left[live] -= years
        # The largest event of a stay is below x with probability exp(−events × (1 − F(x))).
        peak = np.interp(np.log(years / interval / rng.exponential(size=live.size)), rarity, levels)
        largest[live] = np.maximum(largest[live], sustained.rvs(live.size, random_state=rng) + peak)
    return largest


@pytest.mark.parametrize("area", [40, 100])
@pytest.mark.parametrize("use", ["Office", "Home"])
def test_floor_loads(use, area):
    loads = largest_floor_loads(use, area)
    mean, cov = loads.mean(), loads.std() / loads.mean()
    error = 3 * cov / np.sqrt(LIVES)  # three standard errors, near enough for the c.o.v. too
    name = f"{use}, {area} m²"
    check_row(name, mean, cov, errors=(error * mean, error))
    fitted = Gumbel(mean=float(printed(name)[0]), cov=float(printed(name)[1]))
    assert fitted.ppf(0.996) == pytest.approx(np.quantile(loads, 0.996), rel=0.05)


def test_a_wilder_intermittent_load():
    mean = largest_floor_loads("Office", 40, brief_std=0.4).mean()
    assert f"mean to {mean:.1f} kN/m²" in PAGE
