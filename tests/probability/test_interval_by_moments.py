import numpy as np
import pytest
from scipy import stats

from relib import GEV, fit


def test_the_standard_error_of_a_gev_level_is_the_scatter_of_long_records():
    # Records so long that first order is enough. Only the GEV's fit uses the skewness.
    size, parent = 4000, stats.genextreme(0.1, 40, 7)
    records = parent.rvs((150, size), random_state=np.random.default_rng(1))
    scatter = np.std([fit(record, GEV, "moments").return_level(500) for record in records])
    low, high = fit(parent.ppf((np.arange(size) + 0.5) / size), GEV, "moments").interval(500)
    assert (high - low) / 2 == pytest.approx(stats.norm.isf(0.025) * scatter, rel=0.15)
