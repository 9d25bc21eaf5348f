"""Random variables, the joint model, and the map to standard normal space."""

from relib.probability.distributions import (
    GEV,
    Exponential,
    Gamma,
    Gumbel,
    Lognormal,
    Normal,
    Uniform,
    Weibull,
)
from relib.probability.fitting import Fit, fit
from relib.probability.model import Model
from relib.probability.variable import Variable

__all__ = [
    "GEV",
    "Exponential",
    "Fit",
    "Gamma",
    "Gumbel",
    "Lognormal",
    "Model",
    "Normal",
    "Uniform",
    "Variable",
    "Weibull",
    "fit",
]
