"""Reliability methods. They know a limit state and a model, and nothing about structures."""

from relib.methods.first_order import FormResult, Iterate, form
from relib.methods.mean_value import mean_value_index
from relib.methods.sampling import SimulationResult, importance_sampling, monte_carlo
from relib.methods.second_order import SormResult, sorm
from relib.methods.subset import Level, SubsetResult, subset_simulation
from relib.methods.system import SeriesResult, series_system

__all__ = [
    "FormResult",
    "Iterate",
    "Level",
    "SeriesResult",
    "SimulationResult",
    "SormResult",
    "SubsetResult",
    "form",
    "importance_sampling",
    "mean_value_index",
    "monte_carlo",
    "series_system",
    "sorm",
    "subset_simulation",
]
