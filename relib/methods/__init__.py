"""Reliability methods. They know a limit state and a model, and nothing about structures.

Each file here is one method of the book, with the steps of its algorithm box marked. Read them in
the book's order: `mean_value`, `first_order`, `second_order`, `sampling`, `importance`, `subset`,
`sensitivity`, `sizing`, `factors`, `series` and `system`. Then `adaptive` combines them.
"""

from relib.methods._limit_state.parallel import in_parallel
from relib.methods._numerics.estimate import SimulationResult
from relib.methods._numerics.iterate import Iterate
from relib.methods.adaptive.analysis import Analysis, analyse
from relib.methods.adaptive.learning import LearningResult, active_learning
from relib.methods.adaptive.updating import UpdateResult, update
from relib.methods.factors import partial_factors
from relib.methods.first_order import FormResult, form
from relib.methods.importance import importance_sampling
from relib.methods.mean_value import mean_value_index
from relib.methods.sampling import monte_carlo
from relib.methods.second_order import SormResult, sorm
from relib.methods.sensitivity import Sensitivities, sensitivities
from relib.methods.series import SeriesResult, series_system
from relib.methods.sizing import DesignResult, design
from relib.methods.subset import Level, SubsetResult, subset_simulation

# The function `system` is left out: here that name must stay the module's.
from relib.methods.system import SystemResult

__all__ = [
    "Analysis",
    "DesignResult",
    "FormResult",
    "Iterate",
    "LearningResult",
    "Level",
    "Sensitivities",
    "SeriesResult",
    "SimulationResult",
    "SormResult",
    "SubsetResult",
    "SystemResult",
    "UpdateResult",
    "active_learning",
    "analyse",
    "design",
    "form",
    "importance_sampling",
    "in_parallel",
    "mean_value_index",
    "monte_carlo",
    "partial_factors",
    "sensitivities",
    "series_system",
    "sorm",
    "subset_simulation",
    "update",
]
