import math

import numpy as np
import pytest
from scipy.stats import gumbel_r, norm

from relib_book.piers import source as example

AREA = 4 * 1.6 * 0.025  # m²
MODULUS = (2 * 0.025 * 1.6**3 / 12 + 2 * 1.6 * 0.025 * 0.8**2) / 0.8  # webs and flanges, m³
# On the pier 12 m high, with 8000 kN of deck and 120 m that expands; MPa.
DEAD = (8000 / AREA + 8000 * 0.5 / MODULUS) / 1000  # 50 + 46.875 = 96.875
LIVE = (1500 / AREA + 1500 * 3 / MODULUS) / 1000
THERMAL = 8000 * 0.036 * 12 / MODULUS / 1000  # the deck grows by 120 m × 25 × 1.2e-5 = 0.036 m
QUAKE = 0.15 * 8000 * 12 / MODULUS / 1000


def lognormal_score(x, mean, cov):
    variance = math.log(1 + cov**2)
    return (math.log(x / mean) + variance / 2) / math.sqrt(variance)


def test_nominal_stresses():
    assert example.nominal_stresses(12, 8000, 120) == pytest.approx(
        {"D": DEAD, "L": LIVE, "T": THERMAL, "E": QUAKE}
    )


def test_nominal_stresses_on_a_lower_pier_with_half_the_deck_and_a_third_of_the_expansion():
    assert example.nominal_stresses(8, 4000, 40) == pytest.approx(
        {"D": DEAD / 2, "L": LIVE, "T": THERMAL / 3 * 8 / 12, "E": QUAKE / 2 * 8 / 12}
    )


def test_a_case_leaves_the_strength_less_the_dead_load_for_the_rest():
    (live, quake), left = example.pier_case("DLE")
    assert left == pytest.approx(355 - DEAD)
    assert (live.intensity.mean, quake.intensity.mean) == pytest.approx((0.25 * LIVE, 0.2 * QUAKE))


@pytest.mark.parametrize(("case", "easing"), [("DL", 1), ("DLT", 1.15), ("DTE", 1.5)])
def test_a_raised_allowable_stress_is_a_lower_factor(case, easing):
    allowable = easing * 355 / 1.7
    assert example.allowable_stress_factors(case) == pytest.approx(
        dict.fromkeys(case, 355 / allowable)
    )


def test_the_calibrated_formula_for_dead_and_live_load():
    result = example.calibrate_formula("DL", target=2)
    # The capacity is 1.05 D + γ L. The live load is present in half of 438,000 hours.
    left = (0.05 * DEAD + result.factors["L"] * LIVE) / LIVE
    survives = (1 - 0.5 * norm.sf(lognormal_score(left, 0.25, 0.35))) ** 438_000
    assert result.betas[example.PIERS.index((12, 8000, 120))] == pytest.approx(
        norm.ppf(survives), abs=1e-4
    )
    assert result.betas.min() < 2 < result.betas.max()


@pytest.mark.parametrize(("leading", "means"), [(1, (1, 0.77)), (2, (0.89, 1))])
def test_sorensens_design_point_is_on_the_surface_at_the_distance_beta(leading, means):
    result = example.sorensen(3, leading)
    R, G, Q1, Q2 = (result.design_point[name] for name in ("R", "G", "Q1", "Q2"))
    assert pytest.approx(0.4 * G + 0.6 * Q1 + 0.3 * Q2, rel=1e-4) == 3 * R
    scales = np.array([0.2, 0.4]) * math.sqrt(6) / math.pi
    loads = norm.isf(gumbel_r.sf([Q1, Q2], means - 0.577216 * scales, scales))
    distance = math.hypot(lognormal_score(R, 1, 0.15), (G - 1) / 0.1, *loads)
    assert result.beta == pytest.approx(distance, rel=1e-4)
