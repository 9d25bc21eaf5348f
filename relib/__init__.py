"""A small structural reliability library, written to be read with its textbook."""

from relib import loads, optimize, seismic
from relib.errors import ConvergenceError, ModelError
from relib.methods import (
    analyse,
    form,
    importance_sampling,
    in_parallel,
    mean_value_index,
    monte_carlo,
    series_system,
    sorm,
    subset_simulation,
    update,
)
from relib.probability import (
    GEV,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Model,
    Normal,
    Uniform,
    Weibull,
    fit,
)

__all__ = [
    "GEV",
    "ConvergenceError",
    "Exponential",
    "Gamma",
    "Gumbel",
    "Lognormal",
    "Model",
    "ModelError",
    "Normal",
    "Uniform",
    "Weibull",
    "analyse",
    "fit",
    "form",
    "importance_sampling",
    "in_parallel",
    "loads",
    "mean_value_index",
    "monte_carlo",
    "optimize",
    "seismic",
    "series_system",
    "sorm",
    "subset_simulation",
    "update",
]
