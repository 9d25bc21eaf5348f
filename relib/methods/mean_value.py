"""The mean-value (Cornell) reliability index."""

import math

import numpy as np

from relib.errors import ModelError
from relib.methods.limit_state import Function, LimitState
from relib.probability import Model


def mean_value_index(g: Function, model: Model, *, vectorized: bool = True) -> float:
    """Mean over standard deviation of g, after linearising g at the means.

    It uses only means and covariances, and it changes when the same failure event is written
    with another g. `form` has neither weakness.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.

    Returns
    -------
    float

    Examples
    --------
    >>> from relib import Model, Normal
    >>> model = Model({"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)})
    >>> round(mean_value_index(lambda R, S: R - S, model), 3)
    3.0
    >>> round(mean_value_index(lambda R, S: R / S - 1, model), 3)
    1.437
    """
    G = LimitState(g, model, vectorized)
    for name, variable in model.variables.items():
        if not math.isfinite(variable.std):
            raise ModelError(f"the mean-value index needs {name} to have a finite variance")
    steps = 1e-5 * model.stds
    points = model.means + np.vstack([0 * steps, np.diag(steps), -np.diag(steps)])
    with np.errstate(all="ignore"):
        values = G.physical(dict(zip(model.names, points.T, strict=True)), len(points))
    if not np.isfinite(values).all():
        raise ModelError("the limit state is NaN or infinite at the means")
    ahead, behind = np.split(values[1:], 2)
    slope = (ahead - behind) / (2 * steps)
    if not slope.any():
        raise ModelError("the limit state has no slope at the means, so the index is undefined")
    return float(values[0] / math.sqrt(slope @ model.covariance @ slope))
