import numpy as np
import pytest

from relib import ModelError
from relib_book.earthquake.vibration import hand_optimum
from relib_book.page.inputs import require, require_positive
from relib_book.truss.figures import HandTie

TIE, PRICE = HandTie((33_000, 2700), (28, 5), 1e10), 54.95


def test_an_unusable_input_is_named():
    with pytest.raises(ModelError, match="beam must be positive, not -1"):
        require_positive(span=3.0, beam=(220, -1))
    with pytest.raises(ModelError, match="too weak"):
        require(1 > 2, "too weak")


@pytest.mark.parametrize("areas", [(500, 600), (6000, 5000), (20_000, 30_000)])
def test_trial_areas_end_either_side_of_the_least_cost(areas):
    sizes = np.arange(2000, 20_000)
    best = sizes[np.argmin(PRICE * sizes + TIE.risk(sizes))]
    thin, thick = sorted(TIE.bracket(PRICE, areas))
    assert thin < best < thick < 1.25 * thin


def test_a_loss_too_small_to_design_for_is_refused():
    with pytest.raises(ModelError, match="loss is too small"):
        HandTie(TIE.force, TIE.steel, 1e4).bracket(PRICE, (5000, 6000))
    with pytest.raises(ModelError, match="loss ratio is too small"):
        hand_optimum(488.7, 0.6667, 30, 0.01, 0, 0.12)
