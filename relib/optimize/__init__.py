"""Optimisers. They know a cost and its constraints, and nothing about structures."""

from relib.optimize.barrier import sumt
from relib.optimize.optimum import Optimum, Step
from relib.optimize.sequential_linear import slp

__all__ = ["Optimum", "Step", "slp", "sumt"]
