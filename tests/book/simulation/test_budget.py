import numpy as np
import pytest
from problems import standard
from scipy.stats import norm

import relib


@pytest.mark.parametrize(("levels", "wanted"), [(3, 0.2), (6, 0.25)])
def test_the_budget_for_subset_simulation_gives_about_the_error_wanted(levels, wanted):
    samples, beta = max(round(30 * levels / wanted**2), 2000), norm.isf(10.0**-levels)
    runs = [
        relib.subset_simulation(lambda U1: beta - U1, standard(2), samples=samples, seed=seed).pf
        for seed in range(100)
    ]
    assert 0.7 * wanted < np.std(runs) / np.mean(runs) < 1.3 * wanted
