"""Loads that vary in time: pulse processes, their combination, and load factors."""

from relib._moved import moved_from_loads as __getattr__  # noqa: F401
from relib.loads.calibration import Calibration, calibrate, design_betas, size_for_beta
from relib.loads.exact import exact_exceedance, sum_exceedance
from relib.loads.histories import simulate_maxima
from relib.loads.processes import Process, PulseMaximum, PulseProcess, SpikeProcess
from relib.loads.rules import Combination, combinations, governing, turkstra
from relib.loads.sums import equivalent_normal, sum_beta

__all__ = [
    "Calibration",
    "Combination",
    "Process",
    "PulseMaximum",
    "PulseProcess",
    "SpikeProcess",
    "calibrate",
    "combinations",
    "design_betas",
    "equivalent_normal",
    "exact_exceedance",
    "governing",
    "simulate_history",
    "simulate_maxima",
    "size_for_beta",
    "sum_beta",
    "sum_exceedance",
    "traffic",
    "turkstra",
]
