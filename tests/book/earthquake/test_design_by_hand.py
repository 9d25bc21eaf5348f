import math

import numpy as np
import pytest
from scipy.integrate import quad

from relib import ModelError
from relib.seismic import Spectrum, natural_modes, random_response
from relib_book.earthquake import source as example
from relib_book.earthquake.design import (
    GROUNDS,
    Assessment,
    Design,
    FrameDesign,
    TowerDesign,
    ground,
)
from relib_book.earthquake.figures import draw_cost_map
from relib_book.earthquake.source import LOSS_RATIOS, frame_sweep, sweep, tower_sweep
from relib_book.earthquake.tower import Tower


class PowerLaw(Design):
    """With both sizes s, the cost is 2s and the damage s⁻⁴. So the optimum has s⁴ = 3α."""

    def assess(self, sizes):
        x, y = sizes
        return Assessment(x + y, (x * y) ** -2, omega=x, margins={"size": 1 - 0.1 / min(x, y)})

    def _trial_sizes(self):
        return [(2.0, 3.0)]


class TwoValleys(Design):
    """The cost has one minimum of 1.05 where both sizes are 1, and one of 1 where both are 4."""

    def assess(self, sizes):
        near, far = (np.sum(np.log(np.divide(sizes, centre)) ** 2) for centre in (1, 4))
        return Assessment(min(1.05 + near, 1 + far), 0, 1, {"size": 1 - 0.1 / min(sizes)})

    def _trial_sizes(self):
        return [(1.0, 1.0), (4.0, 5.2)]  # the worse valley has the better trial


def crossings(level, std, rate_std):
    """Of ±level in 30 s, by Rice's formula."""
    return 30 / math.pi * rate_std / std * np.exp(-((level / std) ** 2) / 2)


def mean_damage(allowable, collapse, std, rate_std):
    """The integral over d of the probability that some response's damage passes d."""

    def passes(d):
        levels = allowable + math.sqrt(d) * (collapse - allowable)
        return 1 - math.exp(-crossings(levels, std, rate_std).sum())

    return quad(passes, 0, 1)[0]


@pytest.mark.parametrize("name", GROUNDS)
def test_each_ground_has_an_expected_peak_of_180_gal(name):
    omega, density = ground(name).omega, ground(name).density
    std, rate_std = (math.sqrt(2 * np.trapezoid(omega**n * density, omega)) for n in (0, 2))
    level = math.sqrt(2 * math.log(crossings(0, std, rate_std)))
    assert std * (level + 0.577216 / level) == pytest.approx(1.8)


def test_total_cost():
    assert Assessment(200, 0.01, 13, {}).total_cost(6) == pytest.approx(200 + 6 * 200 * 0.01)


def test_the_steepness_of_a_power_law():
    assert PowerLaw().steepness([2, 3]) == pytest.approx(4)


def test_the_optima_of_a_power_law():
    found, size = sweep(PowerLaw()), (3 * np.array(LOSS_RATIOS)) ** 0.25
    assert found.sizes == pytest.approx(np.column_stack([size, size]), rel=5e-3)
    assert found.initial_cost == pytest.approx(2 * size, rel=5e-3)
    assert found.total_cost == pytest.approx(2 * size * (1 + 1 / 3), rel=5e-3)
    assert found.product == pytest.approx(1 / 3, rel=0.02)
    assert found.omega == pytest.approx(size, rel=5e-3)


def test_the_deeper_of_two_valleys_is_chosen():
    assert TwoValleys().optimise(2).x == pytest.approx([4, 4], rel=0.01)


@pytest.mark.parametrize(
    ("case", "density", "stress", "drift"),
    [(1, 0.004, (14000, 23000), (0.015, 0.025)), (2, 0.016, (26000, 46000), (0.03, 0.05))],
)
def test_the_frame_as_one_mass_under_white_noise(case, density, stress, drift):
    # Columns and beam of 4e-4 m⁴ have an area of 0.016 m², and k = (I/6)/(I/4.5) = 0.75.
    k, per_metre, modulus = 0.75, 7.85 * 0.016, 0.78 * 4e-4**0.75
    stiffness = 24 * 2.1e7 * 4e-4 / 4.5**3 * (6 * k + 1) / (6 * k + 4)
    omega = math.sqrt(stiffness * 9.80665 / (60 + per_metre * (6 + 9 / 3)))  # ⅓ of the columns
    sway = math.sqrt(math.pi * density / (2 * 0.05 * omega**3))
    moments = stiffness * sway * 4.5 / 2 * np.array([3 * k + 1, 3 * k, 3 * k]) / (6 * k + 1)
    std = np.array([*moments / modulus, sway])
    allowable, collapse = np.transpose([stress, stress, stress, drift])

    noise = Spectrum([0, 1e4], [density, density])
    found = FrameDesign(case=case, spectrum=noise).assess([4e-4, 4e-4])
    assert found.initial_cost == pytest.approx(per_metre * (9 + 6))
    assert found.omega == pytest.approx(omega, rel=1e-3)
    # The columns are 2 % of the mass, and lumping them is rough.
    assert found.damage == pytest.approx(
        mean_damage(allowable, collapse, std, omega * std), rel=0.05
    )
    assert found.margins == pytest.approx({"damage": 1 - found.damage / 0.2})


def test_the_towers_cost_and_its_margin_against_buckling_on_rock():
    found = TowerDesign(soil_modulus=1e10).assess([16, 20])
    assert found.initial_cost == pytest.approx(7.85 * 3.2 * 120 + 0.02 * 2.3 * 20 * 50 * 40)
    needed = 30_000 * math.exp(4.26489 * 0.2)  # Φ(−4.26489) = 1e-5
    fixed_and_pinned = 20.19 * 2.1e7 * 16 / 120**2
    assert 1 - found.margins["buckling"] == pytest.approx(needed / fixed_and_pinned, rel=2e-3)


def test_a_tower_that_buckles_under_the_cables_is_a_total_loss():
    # Even on rock, it carries only 20.19 × 2.1e7 × 1/120² = 29,400 tf.
    assert TowerDesign().assess([1, 20]).damage == 1


@pytest.mark.parametrize(
    ("case", "movement", "damping", "cross_terms"),
    [(1, (0.042, 0.0756), 0.1, True), (2, (0.08, 0.15), 0.05, False)],
)
def test_the_towers_damage_and_overturning_from_its_response(case, movement, damping, cross_terms):
    model = Tower(4, 12, 30e4).lumped()
    modes = natural_modes(model.mass, model.stiffness, model.ground, model.outputs, damping)
    response = random_response(modes, ground(GROUNDS[0]), cross_terms=cross_terms)
    std, rate_std = response.std, response.rate_std
    vertical = 30_000 + 7.85 * 1.6 * 120  # on a section of 1.6 m²
    allowable = np.array([26000 - vertical / 1.6] * 6 + [movement[0]])
    collapse = np.array([46000 - vertical / 1.6] * 6 + [movement[1]])
    restoring = (vertical + 2.3 * 12 * 50 * 40) * 6
    overturns = 1 - math.exp(-crossings(restoring, std[7], rate_std[7]))

    design = TowerDesign(case=case, soil_modulus=30e4, damping=damping, cross_terms=cross_terms)
    found = design.assess([4, 12])
    assert found.omega == pytest.approx(modes.omega.min())
    assert found.damage == pytest.approx(
        mean_damage(allowable, collapse, std[:7], rate_std[:7]), rel=1e-4
    )
    assert 1 - found.margins["overturning"] == pytest.approx(overturns / 0.01)


def test_the_frames_sweep_meets_the_condition_for_least_cost():
    # Setting the slope of CI (1 + α D̄r) to zero gives α D̄r = 1/(m − 1).
    found, design = frame_sweep("Taft", 2), FrameDesign(case=2, spectrum=ground("Taft"))
    expected = [1 / (design.steepness(sizes) - 1) for sizes in found.sizes]
    assert found.product == pytest.approx(expected, rel=0.02)


def test_the_sweeps_are_for_the_ground_and_structure_asked(monkeypatch):
    monkeypatch.setattr(example, "sweep", lambda design: design)
    # Going round the caches keeps these stand-ins out of them.
    tower = tower_sweep.__wrapped__(30e4, 2, damping=0.1)
    assert (tower.soil_modulus, tower.case, tower.damping) == (30e4, 2, 0.1)
    frame = frame_sweep.__wrapped__(GROUNDS[0], 2, soil_frequency=15.6)
    # At the soil's own frequency, the gain is (1 + 4ζ²)/4ζ², with ζ = 0.6.
    assert frame.spectrum(15.6) / frame.spectrum(0) == pytest.approx(2.44 / 1.44, rel=1e-4)
    assert (frame.case, frame.spectrum.expected_peak(30)) == pytest.approx((2, 1.8))


@pytest.mark.parametrize(
    ("design", "sizes"),
    [
        (FrameDesign(damping=0.01), np.geomspace([2e-7, 3e-7], [2e-3, 1e-3], 40)),
        (TowerDesign(), np.geomspace([3, 70], [30, 10], 40)),
        (TowerDesign(cross_terms=True), [(11.2, 50.4), (13, 37)]),
        (TowerDesign(), [(13, 37), (0.5, 37)]),  # the second cannot stand
        (PowerLaw(), [(1, 2), (3, 4)]),
    ],
)
def test_designs_assessed_together_agree_with_each_alone(design, sizes):
    for together, row in zip(design.assess_all(sizes), sizes, strict=True):
        alone = design.assess(row)
        assert together.margins == pytest.approx(alone.margins, rel=1e-8)
        assert together.total_cost(6) == pytest.approx(alone.total_cost(6), rel=1e-8)
        assert together.omega == pytest.approx(alone.omega, rel=1e-8)


@pytest.mark.parametrize(
    ("sizes", "cause"),
    [([13, 37], "row of two"), ([(13, 37), (13, -1)], "width"), ([(np.nan, 37)], "inertia")],
)
def test_bad_rows_of_sizes_are_refused(sizes, cause):
    with pytest.raises(ModelError, match=cause):
        TowerDesign().assess_all(sizes)


@pytest.mark.parametrize("cross_terms", [False, True])
@pytest.mark.parametrize("soil", [10e4, 14e4, 16e4, 30e4])
def test_the_cost_map_finds_the_least_cost_of_the_search(soil, cross_terms):
    searched = TowerDesign(soil_modulus=soil, cross_terms=cross_terms).optimise(6).cost
    title = draw_cost_map(soil, "with" if cross_terms else "without").axes[0].get_title("left")
    assert float(title.split()[-2].replace(",", "")) == pytest.approx(searched, abs=10)
