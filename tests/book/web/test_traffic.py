from dataclasses import replace
from functools import partial

import numpy as np
import pytest

from relib import Model, ModelError, subset_simulation
from relib_book.web import bridge
from relib_book.web.girder import moment_influence, shear_influence
from relib_book.web.mechanics import elastic_usage
from relib_book.web.traffic import AUXERRE, load_effects


def trains(traffic, events):
    return traffic.trains(Model(traffic.variables).sample(events, seed=1))


def test_the_stream_has_the_published_statistics():
    stream = trains(AUXERRE, 200_000)
    axles, weight = (stream.loads[1] > 0).sum(axis=0), stream.loads[1].sum(axis=0)
    assert np.bincount(axles)[2:] / len(axles) == pytest.approx(
        [0.23, 0.028, 0.317, 0.425], abs=0.005
    )
    assert (weight[axles == 5].mean(), weight[axles == 5].std()) == pytest.approx(
        (39.5, 7.1), abs=0.1
    )
    assert 86400 * 25 / stream.offsets[2, 0].mean() == pytest.approx(3180, rel=0.01)


def test_effects_match_statics():
    stream, span, point = trains(replace(AUXERRE, per_day=60_000), 50), 40, 15
    lines = [partial(line, span, point) for line in (moment_influence, shear_influence)]
    effects = load_effects(stream, point, span, lines)
    for event in range(50):
        offsets, loads = stream.offsets[..., event].ravel(), stream.loads[..., event].ravel()
        for instant, own in enumerate(stream.offsets[1, :, event]):
            x = point + (own - offsets)
            on = (x >= 0) & (x <= span)
            reaction, left = loads[on] @ (1 - x[on] / span), on & (x < point)
            expected = (
                reaction * point - loads[left] @ (point - x[left]),
                reaction - loads[left].sum(),
            )
            assert effects[:, instant, event] == pytest.approx(expected)


def test_three_routes_to_one_probability():
    stresses, strength = bridge.simulate(100_000, seed=1)
    counted = np.mean(elastic_usage(bridge.WEB, 0.25, *stresses[1]).max(axis=0) >= strength)
    subset = subset_simulation(
        bridge.limit_state(1, 0.25, elastic_usage), bridge.MODEL, samples=20_000, seed=1
    )
    smooth = bridge.smooth_pf(stresses[1], 0.25, elastic_usage)
    assert counted == pytest.approx(smooth, rel=4 / np.sqrt(counted * 1e5))
    assert subset.pf == pytest.approx(smooth, rel=4 * subset.cov)


def test_an_overfull_lane_is_refused():
    with pytest.raises(ModelError, match="do not fit"):
        replace(AUXERRE, per_day=10**6)
