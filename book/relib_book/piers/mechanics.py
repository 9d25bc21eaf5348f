"""A single-column steel bridge pier with a thin-walled square box section."""

from dataclasses import dataclass

from relib import _checks

__all__ = ["Pier"]


@dataclass(frozen=True)
class Pier:
    """A cantilever column, fixed at its base and loaded at its top.

    Attributes
    ----------
    height, width, thickness : float
        Of the column, of the box between plate centres, and of its plates, m.
    """

    height: float
    width: float
    thickness: float

    def __post_init__(self) -> None:
        _checks.positive_fields(self)

    def base_stress(
        self, vertical: float = 0, eccentricity: float = 0, horizontal: float = 0
    ) -> float:
        """Largest compressive stress at the base, MPa, for forces in kN and an offset in m.

        Examples
        --------
        >>> Pier(height=10, width=1.5, thickness=0.02).base_stress(vertical=1200)
        10.0
        """
        area = 4 * self.width * self.thickness
        modulus = area * self.width / 3
        return (
            vertical / area + (vertical * eccentricity + horizontal * self.height) / modulus
        ) / 1e3
