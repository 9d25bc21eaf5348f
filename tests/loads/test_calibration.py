import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relib import ConvergenceError, Gumbel, Lognormal, Model, ModelError, Normal, Uniform, form
from relib.loads import (
    PulseProcess,
    calibrate,
    combinations,
    design_betas,
    governing,
    size_for_beta,
    sum_beta,
)
from relib_book.piers import source as example

PIERS = [example.nominal_stresses(*pier) for pier in example.PIERS]
ONE_LOAD = {"D": 1.0, "Q": PulseProcess(Gumbel(mean=0.5, std=0.1), 50)}


@given(target=st.floats(1, 6), importance=st.floats(0.8, 1.3), resistance=st.floats(0.7, 1))
def test_one_load_gets_its_quantile(target, importance, resistance):
    structures = [{"D": 1, "Q": 1}, {"D": 5, "Q": 1}, {"D": 1, "Q": 3}]
    result = calibrate(structures, ONE_LOAD, target, importance=importance, resistance=resistance)
    expected = np.array([1, ONE_LOAD["Q"].maximum.from_standard(target)]) * resistance / importance
    assert list(result.factors.values()) == pytest.approx(expected, rel=1e-3)


def test_no_nudge_improves_on_the_calibrated_factors():
    result = example.calibrate_formula("DLT")
    for name in "LT":
        for nudge in (-0.01, 0.01):
            factors = result.factors | {name: result.factors[name] + nudge}
            betas = design_betas(PIERS, example.actions_in("DLT"), factors)
            assert np.sum((betas - example.TARGET) ** 2) > result.objective


def test_one_mix_of_loads_is_refused():
    with pytest.raises(ModelError, match="load ratios"):
        calibrate([{"D": 1, "Q": 2}, {"D": 2, "Q": 4}], ONE_LOAD, 3)


def test_a_missing_effect_is_named():
    with pytest.raises(ModelError, match="Q on structure 2"):
        calibrate([{"D": 1, "Q": 2}, {"D": 2}], ONE_LOAD, 3)


def test_a_target_that_no_size_reaches():
    with pytest.raises(ConvergenceError, match="no size"):
        size_for_beta(np.tanh, 3)


@pytest.mark.parametrize("start", [1.0, 1e-9, 1e5])
def test_a_size_far_from_the_start(start):
    model = Model({"f": Lognormal(mean=355e6, std=25e6), "M": Gumbel(mean=1e5, std=2e4)})
    size = size_for_beta(lambda W: form(lambda f, M: W * f - M, model).beta, 3.8, start)
    assert size == pytest.approx(7.010e-4, rel=1e-4)


def test_a_random_permanent_load_and_strength():
    strength = Normal(mean=1.2, std=0.1)
    actions = {"D": Normal(mean=1, std=0.1), "Q": PulseProcess(Normal(mean=0.5, std=0.2), 1)}
    structures = [{"D": 1, "Q": 2}, {"D": 1, "Q": 0}]

    def exact(factors, resistance):
        D, Q = np.array([[1, 1], [2, 0]])
        R = (factors["D"] * D + factors["Q"] * Q) / resistance
        return (1.2 * R - D - 0.5 * Q) / np.sqrt((0.1 * R) ** 2 + (0.1 * D) ** 2 + (0.2 * Q) ** 2)

    factors = {"D": 1.35, "Q": 1.5}
    betas = design_betas(structures, actions, factors, resistance=strength)
    assert betas == pytest.approx(exact(factors, 1))
    found = calibrate(structures, actions, 3.8, resistance=0.9, strength=strength)
    assert exact(found.factors, 0.9) == pytest.approx([3.8, 3.8], abs=1e-3)


@pytest.mark.parametrize("factor", [0.4, 1.05, 1.4, 2.5])
@pytest.mark.parametrize("quake", [0.2, 1])
def test_a_design_gets_the_least_index_of_all_its_combinations(factor, quake):
    pier = PIERS[1] | {"E": quake * PIERS[1]["E"]}
    varying = [example.ACTIONS[name].scaled(pier[name]) for name in "LTE"]
    room = factor * sum(pier.values()) - pier["D"]
    betas = {each.counts: sum_beta(each.loads, room) for each in combinations(varying)}
    least, worst = governing(varying, room)
    assert least == betas[worst.counts] == min(betas.values())
    found = design_betas([pier, pier], example.ACTIONS, dict.fromkeys("DLTE", factor))
    assert found == pytest.approx([least, least])


LIVE = [0.25, 0.5, 1, 2, 4]
FAMILY = [{"D": 1, "L": live} for live in LIVE]
NORMALS = {"D": Normal(mean=1.05, std=0.105), "L": Normal(mean=1, std=0.25)}
FACTORS = {"D": 1.35, "L": 1.5}
BETAS = [(0.3 + 0.5 * live) / np.hypot(0.105, 0.25 * live) for live in LIVE]


def test_a_load_without_an_action_is_refused_unless_left_out_on_purpose():
    windy = [*FAMILY[:-1], FAMILY[-1] | {"W": 2}]
    with pytest.raises(ModelError, match="structure 5 has the load 'W'"):
        calibrate(windy, NORMALS, 3.8)
    with pytest.raises(ModelError, match="structure 5 has the load 'W'"):
        design_betas(windy, NORMALS, FACTORS)
    assert design_betas(windy, {"W": None} | NORMALS, FACTORS) == pytest.approx(BETAS)
    assert design_betas([s | {"W": 0} for s in FAMILY], NORMALS, FACTORS) == pytest.approx(BETAS)
    found = calibrate(windy, {"W": None} | NORMALS, 3.8)
    assert found.factors == calibrate(FAMILY, NORMALS, 3.8).factors


def test_factors_must_match_the_actions():
    with pytest.raises(ModelError, match="factors names 'W'"):
        design_betas(FAMILY, NORMALS, FACTORS | {"W": 1.5})
    with pytest.raises(ModelError, match="factor on L is missing"):
        design_betas(FAMILY, NORMALS, {"D": 1.35})
    with pytest.raises(ModelError, match="fixed names 'G'"):
        calibrate(FAMILY, NORMALS, 3.8, fixed={"G": 1.35})


def test_the_order_of_the_names_does_not_matter():
    mixed = [dict(reversed(s.items())) if i % 2 else s for i, s in enumerate(FAMILY)]
    assert design_betas(mixed, dict(reversed(NORMALS.items())), FACTORS) == pytest.approx(BETAS)


@pytest.mark.parametrize("argument", ["strength", "resistance"])
@pytest.mark.parametrize(
    ("strength", "target", "limit"),
    [
        (Normal(mean=1, cov=0.3), 3.8, r"3\.33 \(1/0\.3"),
        (Normal(mean=1.2, cov=0.25), 4, r"4 \(1/0\.25"),
        (Uniform(lower=-0.05, upper=1.95), 3, r"1\.96"),  # negative one time in 40
    ],
)
def test_a_target_beyond_the_strengths_reach_is_refused(argument, strength, target, limit):
    with pytest.raises(ModelError, match=f"cannot pass {limit}"):
        calibrate(FAMILY, NORMALS, target, **{argument: strength})


def test_a_target_just_within_reach_is_met():
    found = calibrate(FAMILY, NORMALS, 3.2, strength=Normal(mean=1, cov=0.3))
    R = found.factors["D"] + found.factors["L"] * np.array(LIVE)
    spread = np.sqrt((0.3 * R) ** 2 + 0.105**2 + (0.25 * np.array(LIVE)) ** 2)
    assert (R - 1.05 - np.array(LIVE)) / spread == pytest.approx([3.2] * 5, abs=0.01)


def test_a_fixed_factor_that_keeps_every_structure_above_the_target():
    with pytest.warns(RuntimeWarning, match=r"no factors reach β = 2: the nearest give 3\.5"):
        assert calibrate(FAMILY[:3], NORMALS, 2, fixed={"D": 3}).factors["L"] < 1e-3
    with pytest.raises(ConvergenceError, match="to inf.*out of reach"):
        calibrate(FAMILY, NORMALS, 2, fixed={"D": 9})


class Frame:
    """The parts of a pandas DataFrame that are read."""

    columns = ("L", "D")

    def __getitem__(self, name):
        return np.array({"D": [1] * 5, "L": LIVE}[name])


@pytest.mark.parametrize(
    "structures",
    [
        Frame(),
        {"D": [1] * 5, "L": np.array(LIVE)},
        {"D": 1, "L": LIVE},
        {"D": dict.fromkeys(range(5), 1), "L": dict(reversed([*enumerate(LIVE)]))},
        np.array([(1, live) for live in LIVE], dtype=[("D", int), ("L", float)]),
    ],
)
def test_a_family_by_columns(structures):
    assert design_betas(structures, NORMALS, FACTORS) == pytest.approx(BETAS)
    assert calibrate(structures, NORMALS, 3.8).factors == calibrate(FAMILY, NORMALS, 3.8).factors


@pytest.mark.parametrize(
    ("structures", "named"),
    [
        ({"D": [1, 1], "L": LIVE}, "equally long"),
        ({"D": 1, "L": [1, np.nan]}, "L on structure 2"),
        ({"D": 1, "L": np.ma.masked_equal([1, 999], 999)}, "L on structure 2"),
        ({"D": 1, "L": LIVE, "W": LIVE}, "'W'"),
        ([[1, 2], [1, 3]], "dictionary of columns"),
        ([], "number of structures"),
    ],
)
def test_a_bad_family_is_named(structures, named):
    with pytest.raises(ModelError, match=named):
        calibrate(structures, NORMALS, 3.8)
