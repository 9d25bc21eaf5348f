import numpy as np
import pytest
from problems import N
from scipy import stats
from scipy.integrate import quad

from relib import Gumbel, Lognormal, Model, ModelError, form, monte_carlo
from relib.loads import PulseProcess, SpikeProcess, equivalent_normal, simulate_maxima

PROCESSES = {
    "basic": PulseProcess(Gumbel(mean=1, std=0.2), 20),
    "mixed": PulseProcess(Lognormal(mean=1, cov=0.4), 6, presence=0.3),
    "mixed, either sign": PulseProcess(N(0.2, 1), 2, presence=0.7),
    "spike": SpikeProcess(Lognormal(mean=1, cov=0.4), rate=0.03, duration=0.01, life=50),
    "long spikes": SpikeProcess(N(0.2, 1), rate=1, duration=8760, life=2),
    "scipy": PulseProcess(stats.gamma(3), 4, presence=0.5),
}


@pytest.mark.parametrize("name", PROCESSES)
def test_the_maximum_matches_simulated_lives(name):
    maximum, lives = PROCESSES[name].maximum, 40_000
    simulated = simulate_maxima([PROCESSES[name]], lives, seed=1)
    mapped = maximum.from_standard(np.random.default_rng(2).standard_normal(lives))
    for x in (-0.3, 0, 0.5, 1, 1.5, 2):
        assert [np.mean(simulated <= x), np.mean(mapped <= x)] == pytest.approx(
            [maximum.cdf(x)] * 2, abs=0.01
        )
    assert (maximum.mean, maximum.std) == pytest.approx(
        (simulated.mean(), simulated.std()), abs=0.04
    )
    assert quad(maximum.pdf, 0.5, 2)[0] == pytest.approx(maximum.cdf(2) - maximum.cdf(0.5))


@pytest.mark.parametrize("name", PROCESSES)
def test_the_map_inverts_in_the_far_tail(name):
    maximum = PROCESSES[name].maximum
    assert maximum.to_standard(maximum.from_standard([2.0, 6, 12])) == pytest.approx([2, 6, 12])


def test_a_maximum_is_an_ordinary_variable():
    model = Model({"R": N(2.5, 0.2), "S": PROCESSES["spike"].maximum})
    simulated = monte_carlo(lambda R, S: R - S, model, seed=1)
    assert form(lambda R, S: R - S, model).beta == pytest.approx(simulated.beta, abs=0.03)


def test_form_notices_a_load_that_is_absent_at_the_start():
    rare = PulseProcess(N(2, 0.5), 1000, presence=1e-3).point_in_time
    model = Model({"a": N(1, 0.3), "b": rare})
    exact = stats.norm.isf(1e-3 * stats.norm.sf(3.5, 3, np.hypot(0.3, 0.5)))
    assert form(lambda a, b: 3.5 - a - b, model).beta == pytest.approx(exact, abs=0.05)


def test_equivalent_normal():
    twin = equivalent_normal(Lognormal(mean=1, cov=0.3), 2)
    assert twin.std == pytest.approx(2 * np.sqrt(np.log(1.09)))
    with pytest.raises(ModelError, match="atom"):
        equivalent_normal(PROCESSES["spike"].point_in_time, 0)


@pytest.mark.parametrize(
    "bad", [{"repetitions": 0}, {"repetitions": 2.5}, {"presence": 0}, {"presence": 2}]
)
def test_bad_input_is_named(bad):
    with pytest.raises(ModelError, match=next(iter(bad))):
        PulseProcess(N(0, 1), **{"repetitions": 5} | bad)
