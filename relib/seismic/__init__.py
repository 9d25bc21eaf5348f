"""From ground motion to expected damage. Units are m, s and rad; spectra are two-sided."""

from relib._moved import moved_from_seismic as __getattr__  # noqa: F401
from relib.files import records as records  # its released path
from relib.files.records import Record, read_record
from relib.seismic.damage import damage_ratio, expected_damage, first_passage, weakest_link
from relib.seismic.spectra import Spectrum, kanai_tajimi, record_spectrum
from relib.seismic.vibration import Modes, Response, natural_modes, oscillator, random_response

__all__ = [
    "Modes",
    "Record",
    "Response",
    "Spectrum",
    "damage_ratio",
    "expected_damage",
    "first_passage",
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
