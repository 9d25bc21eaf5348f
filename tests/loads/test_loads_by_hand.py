from statistics import NormalDist

import numpy as np
import pytest
from problems import N

from relib.loads import (
    PulseProcess,
    SpikeProcess,
    calibrate,
    design_betas,
    governing,
    turkstra,
)
from relib_book.piers.history import simulate_history
from relib_book.web.traffic import Traffic, Truck

PHI = NormalDist()
ACTIONS = {"D": 1.0, "Q": PulseProcess(N(1, 0.2), 1)}


def test_scaling_a_process_scales_its_intensity():
    tripled = PulseProcess(N(1, 0.2), 5).scaled(3)
    assert tripled.maximum.cdf(3 + 2 * 0.6) == pytest.approx(PHI.cdf(2) ** 5)


def test_a_day_holds_four_intervals_of_six_hours():
    assert SpikeProcess(N(1, 0.2), rate=2, duration=6, life=50).intervals == 50 * 365 * 4


def test_turkstra_maximises_one_load_at_a_time():
    processes = [PulseProcess(N(1, 0.2), n) for n in (5, 50)]
    assert [each.counts for each in turkstra(processes)] == [(5, 1), (1, 50)]


def test_the_least_safe_combination_governs():
    # The fast load is 0.4 when present, so the slow one must then pass 2.6, and otherwise 3.
    slow, fast = PulseProcess(N(2, 0.2), 10), PulseProcess(N(0.4, 1e-6), 20, presence=0.5)
    # Slow at its maximum, fast over 2 intervals; or slow at an instant, fast over all 20.
    near, far = PHI.cdf(3), PHI.cdf(5)  # that one slow value is under 2.6, and under 3
    first = 0.75 * (1 - near**10) + 0.25 * (1 - far**10)
    assert first > 1 - near
    beta, combination = governing([slow, fast], 3)
    assert combination.counts == (10, 2)
    assert beta == pytest.approx(-PHI.inv_cdf(first), abs=1e-4)


def test_the_index_of_a_design_with_importance_and_resistance_factors():
    capacity = 1.1 * (1.2 * 10 + 1.5 * 20) / 0.9
    found = design_betas(
        [{"D": 10, "Q": 20}],
        ACTIONS | {"D": 1.05},
        {"D": 1.2, "Q": 1.5},
        importance=1.1,
        resistance=0.9,
    )
    assert found == pytest.approx([(capacity - 1.05 * 10 - 20) / (0.2 * 20)], abs=1e-4)


def test_calibration_splits_the_difference_between_two_structures():
    # With 1.1 on D, β = (0.1 D + γ − 1)/0.2 is 5γ − 4.5 for D = 1, and 5γ − 2.5 for D = 5.
    result = calibrate([{"D": 1, "Q": 1}, {"D": 5, "Q": 1}], ACTIONS, 3, fixed={"D": 1.1})
    assert result.factors["Q"] == pytest.approx((3 + 3.5) / 5, abs=1e-4)
    assert result.betas == pytest.approx([2, 4], abs=1e-3)
    assert result.objective == pytest.approx(1**2 + 1**2, abs=1e-3)


def test_a_history_changes_each_load_at_its_own_times_through_one_life():
    times, loads = simulate_history([PulseProcess(N(0, 1), n) for n in (2, 3)], seed=1)
    assert times == pytest.approx([0, 1 / 3, 1 / 2, 2 / 3])
    assert (np.diff(loads) != 0).tolist() == [[False, True, False], [True, False, True]]


def test_the_axles_of_three_trucks_in_a_row():
    truck = Truck(1, N(20, 5), spacings=(4, 1), axle_shares=(1, 2, 2))
    traffic = Traffic((truck,), per_day=8640, speed=20, least_gap=10)
    # A truck every 10 s is one every 200 m, of which 5 + 10 m are taken.
    assert traffic.variables["gap_ahead"].mean == pytest.approx(185)

    x = dict.fromkeys(traffic.variables, 0.0) | {"weight_own": 1, "gap_ahead": 3, "gap_behind": 7}
    trains = traffic.trains({name: np.array([value]) for name, value in x.items()})
    ahead, behind = -(10 + 3), 5 + 10 + 7  # the nearest axle of each neighbour
    assert trains.offsets[..., 0] == pytest.approx(
        np.array([[ahead - 5, ahead - 1, ahead], [0, 4, 5], [behind, behind + 4, behind + 5]])
    )
    assert trains.loads[..., 0] == pytest.approx(np.array([[4, 8, 8], [5, 10, 10], [4, 8, 8]]))
