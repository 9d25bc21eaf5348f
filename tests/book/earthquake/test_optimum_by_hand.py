"""Chapter 13's boxed algorithms, followed to the letter over the ranges that they state."""

import numpy as np
import pytest
from scipy.optimize import minimize

from relib import ModelError, seismic
from relib.seismic.damage import expected_damages
from relib_book.earthquake.beam import section_area, section_modulus
from relib_book.earthquake.bracket import FREQUENCIES, Oscillator, Search, filtered_noise
from relib_book.earthquake.design import FrameDesign, ground
from relib_book.earthquake.frame import Frame
from relib_book.earthquake.gravity import LoadedFrameDesign, gravity_stresses

SOFT_SOIL = Oscillator(filtered_noise(0.006, 8, 0.3), 0.02, 25, (60, 110), 8, 15, 2.5)
GRID = np.geomspace(4, 30, 150)


@pytest.mark.parametrize("start", FREQUENCIES)
def test_on_soft_soil_every_start_gives_the_same_design(start):
    omegas = np.linspace(11.5, 12, 51)
    costs = SOFT_SOIL.costs(omegas)
    assert omegas[costs.argmin()] == pytest.approx(11.79, abs=0.01)
    assert Search(SOFT_SOIL, start).best.omega == 12
    assert costs[-1] < 1.01 * costs.min()


def random_problems(name, rng):
    """Each with its least cost by relib. Limits are drawn so that most optima are in range."""
    for _ in range(8):
        if name == "white":
            spectrum = seismic.Spectrum([0, 1e4], [0.004, 0.004])
        elif name == "filtered":
            spectrum = filtered_noise(0.004, *rng.uniform([8, 0.3], [25, 0.8]))
        else:
            spectrum = ground(name)
        damping = rng.uniform(0.01, 0.1)
        sways = [seismic.random_response(seismic.oscillator(w, damping), spectrum) for w in GRID]
        std, rate_std = np.array([(each.std, each.rate_std) for each in sways]).transpose(1, 0, 2)
        for i in rng.integers(len(GRID), size=25):
            low, duration = 3.5 * std[i, 0], rng.uniform(10, 60)
            high, loss = low * rng.uniform(1.3, 2.5), 2 * 25 ** rng.random()
            fixed = GRID[i] * rng.choice([0, rng.uniform(0, 5)])
            damage = expected_damages(seismic.Response(std, rate_std), [low], [high], duration)
            least = ((fixed + GRID) * (1 + loss * damage))[damage <= 0.2].min()
            limits = 1e3 * low, 1e3 * high
            yield Oscillator(spectrum, damping, duration, limits, loss, fixed, 1), least


@pytest.mark.parametrize(
    ("name", "excess"), [("white", 0.02), ("filtered", 0.02), ("El Centro", 0.06), ("Taft", 0.06)]
)
def test_the_design_costs_little_more_than_the_least(name, excess):
    rng = np.random.default_rng(13)
    dips, ratios = [], []
    for problem, least in random_problems(name, rng):
        search = Search(problem, rng.choice(FREQUENCIES), bumpy=name in ("El Centro", "Taft"))
        try:
            best = search.best
        except ModelError:
            continue
        cost = problem.costs([best.omega])[0]
        ratios.append(cost / least)
        assert (cost / best.initial - 1) / problem.loss_ratio < best.damage / 0.94
        dips.append(len(search.dips))
    assert len(dips) > 150
    assert max(ratios) < 1 + excess
    assert np.quantile(ratios, 0.9) < 1.02
    assert name != "Taft" or max(dips) > 1


def test_a_dip_between_two_listed_frequencies_is_found():
    """Taft's dip near 15 rad/s shows at neither 14 nor 17, and missing it costs 11 %."""
    problem = Oscillator(ground("Taft"), 0.038, 45, (23.9, 53.8), 36, 0, 1)
    best = Search(problem, 17, bumpy=True).best
    assert 14 < best.omega < 17
    assert problem.costs([best.omega])[0] < 1.02 * problem.costs(GRID).min()


@pytest.mark.parametrize("limits", [(1, 2), (900, 1800)])
def test_an_optimum_outside_the_list_is_refused(limits):
    problem = Oscillator(SOFT_SOIL.spectrum, 0.02, 25, limits, 8, 15, 2.5)
    with pytest.raises(ModelError, match="between 4 and 30"):
        _ = Search(problem, 12).best


@pytest.mark.parametrize("seed", range(4))
def test_sumt_with_powells_method_finds_the_frames_optimum(seed):
    rng = np.random.default_rng(seed)
    design = FrameDesign(case=1 + seed % 2, damping=rng.uniform(0.02, 0.1))
    loss = rng.uniform(2, 10)

    def penalised(logs, weight):
        found = design.assess(np.exp(logs))
        if not found.allowed:
            return 1e6
        return np.log(found.total_cost(loss)) - weight * np.log([*found.margins.values()]).sum()

    logs = np.log(rng.uniform(1.5e-3, 4e-3, 2))
    for weight in (1, 0.1, 0.01, 1e-3, 1e-4):
        logs = minimize(penalised, logs, (weight,), "Powell", options={"direc": 0.02 * np.eye(2)}).x
    cost = design.assess(np.exp(logs)).total_cost(loss)
    assert cost == pytest.approx(design.optimise(loss).cost, rel=2e-3)


def test_gravitys_stresses_against_moment_distribution():
    frame = Frame(7e-4, 3.5e-4)
    beam, column = 4 * 3.5e-4 / 6, 4 * 7e-4 / 4.5
    unbalanced, corner = 10 * 6**2 / 12, 0.0
    for _ in range(30):  # both joints are released together, and each carries half to the other
        corner += unbalanced * column / (beam + column)
        unbalanced *= beam / (beam + column) / 2
    inertias = np.array([7e-4, 7e-4, 3.5e-4, 3.5e-4])
    bending = np.array([corner / 2, corner, corner, 45 - corner]) / section_modulus(inertias)
    axial = np.array([30, 30, corner / 3, corner / 3]) / section_area(inertias)
    assert gravity_stresses(frame) == pytest.approx(bending + axial)


def test_gravity_adds_to_the_damage_and_can_rule_a_frame_out():
    sizes = [(1e-3, 1e-3), (1e-4, 1e-4)]
    strong, weak = LoadedFrameDesign().assess_all(sizes)
    assert strong.allowed and strong.damage > FrameDesign().assess(sizes[0]).damage
    assert weak.margins["gravity"] < 0 and not weak.allowed
