"""Reliability methods. They know a limit state and a model, and nothing about structures."""

from relib.methods.analysis import Analysis, analyse
from relib.methods.first_order import FormResult, form
from relib.methods.importance import importance_sampling
from relib.methods.mean_value import mean_value_index
from relib.methods.parallel import in_parallel
from relib.methods.sampling import SimulationResult, monte_carlo
from relib.methods.search import Iterate
from relib.methods.second_order import SormResult, sorm
from relib.methods.subset import Level, SubsetResult, subset_simulation
from relib.methods.system import SeriesResult, series_system
from relib.methods.updating import UpdateResult, update

__all__ = [
    "Analysis",
    "FormResult",
    "Iterate",
    "Level",
    "SeriesResult",
    "SimulationResult",
    "SormResult",
    "SubsetResult",
    "UpdateResult",
    "analyse",
    "form",
    "importance_sampling",
    "in_parallel",
    "mean_value_index",
    "monte_carlo",
    "series_system",
    "sorm",
    "subset_simulation",
    "update",
]
