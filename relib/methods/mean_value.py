"""The mean-value (Cornell) reliability index."""

import math

import numpy as np

from relib.errors import ModelError
from relib.methods._limit_state.arguments import Function
from relib.methods._limit_state.calling import LimitState
from relib.methods._limit_state.gradient import Lineariser
from relib.methods._numerics.vectors import oblique
from relib.probability import Model, Normal

STEP = 1e-5  # standard deviations; a central difference is most accurate near this


def mean_value_index(g: Function, model: Model, *, vectorized: bool = True) -> float:
    """Mean over standard deviation of g, after linearising g at the means.

    It uses only means and covariances, and it changes when the same failure event is written
    with another g. `form` has neither weakness. Chapters 1 and 3 compare the two.

    Parameters
    ----------
    g, model, vectorized
        As for `form`.

    References
    ----------
    O. Ditlevsen and H. O. Madsen, *Structural Reliability Methods*, internet edition 2.3.7, 2007;
    as quoted in Pystra's documentation.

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
    # With these in their place, u counts standard deviations from the means.
    normals = {name: Normal(mean=v.mean, std=v.std) for name, v in model.variables.items()}
    G.model = Model(normals | model.constants)

    # g and its slopes at the means
    with np.errstate(all="ignore"):
        _, value, slope = Lineariser(G, "central", STEP).tested(np.zeros(model.dimension))
        G.tentative(0.1 * oblique(model.dimension)[:3])  # so that g is checked on points apart
    if not np.isfinite([value, *slope]).all():
        raise ModelError("the limit state is NaN or infinite at the means")
    if not slope.any():
        raise ModelError("the limit state has no slope at the means, so the index is undefined")
    dg_dx = slope / model.stds

    # μ_g ≈ g(μ),  σ_g² ≈ Σ Σ (∂g/∂xᵢ)(∂g/∂xⱼ) Cov(Xᵢ, Xⱼ),  β = μ_g/σ_g
    return value / math.sqrt(dg_dx @ model.covariance @ dg_dx)
