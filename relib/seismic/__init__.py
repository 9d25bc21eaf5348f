"""From ground motion to damage and risk. Units are m, s and rad; spectra are two-sided."""

from relib._moved import moved_from_seismic as __getattr__  # noqa: F401
from relib.files import records as records  # its released path
from relib.files.records import Record, read_record
from relib.seismic.damage import damage_ratio, expected_damage, first_passage, weakest_link
from relib.seismic.risk import Fragility, Hazard, annual_rate, fit_fragility
from relib.seismic.spectra import Spectrum, kanai_tajimi, record_spectrum
from relib.seismic.vibration import Modes, Response, natural_modes, oscillator, random_response

__all__ = [
    "Fragility",
    "Hazard",
    "Modes",
    "Record",
    "Response",
    "Spectrum",
    "annual_rate",
    "damage_ratio",
    "expected_damage",
    "first_passage",
    "fit_fragility",
    "kanai_tajimi",
    "natural_modes",
    "oscillator",
    "random_response",
    "read_record",
    "record_spectrum",
    "stored_spectrum",
    "synthetic_motions",
    "time_history",
    "weakest_link",
]
