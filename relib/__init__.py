"""A small structural reliability library, written to be read with its textbook."""

from relib import _moved as _moved  # keeps the released import paths working
from relib import loads, optimize, seismic
from relib.errors import ConvergenceError, ModelError
from relib.files import read_maxima
from relib.methods import (
    active_learning,
    analyse,
    design,
    form,
    importance_sampling,
    in_parallel,
    mean_value_index,
    monte_carlo,
    partial_factors,
    sensitivities,
    series_system,
    sorm,
    subset_simulation,
    update,
)
from relib.methods.system import system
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
    "active_learning",
    "analyse",
    "design",
    "fit",
    "form",
    "importance_sampling",
    "in_parallel",
    "loads",
    "mean_value_index",
    "monte_carlo",
    "optimize",
    "partial_factors",
    "read_maxima",
    "seismic",
    "sensitivities",
    "series_system",
    "sorm",
    "subset_simulation",
    "system",
    "update",
]
