"""A one-bay portal frame with fixed bases, shaken in its plane. Units are tf, m and s."""

from dataclasses import dataclass

import numpy as np

from relib import _checks
from relib.structures.beam import (
    GRAVITY,
    MODULUS,
    UNIT_WEIGHT,
    LumpedModel,
    column,
    condense,
    section_area,
    section_modulus,
)

__all__ = ["Frame"]


@dataclass(frozen=True)
class Frame:
    """A symmetric frame whose members do not shorten.

    Attributes
    ----------
    column_inertia, beam_inertia : float
        m⁴.
    height, span : float
        m.
    deck : float
        Weight carried by the beam, tf.
    """

    column_inertia: float
    beam_inertia: float
    height: float = 4.5
    span: float = 6.0
    deck: float = 60.0

    def __post_init__(self) -> None:
        _checks.positive_fields(self)

    @property
    def weight(self) -> float:
        """Of the steel, tf."""
        return 2 * self._column_weight + UNIT_WEIGHT * section_area(self.beam_inertia) * self.span

    @property
    def _column_weight(self) -> float:
        return UNIT_WEIGHT * section_area(self.column_inertia) * self.height

    def lumped(self) -> LumpedModel:
        """Three masses: at the columns' third points, and at the beam.

        Horizontal shaking moves both columns alike. The outputs are the bending stresses at a
        column's base, at its top and at the beam's end, in tf/m², and then the sway, in m.
        """
        bending, _, moments = column(self.height, 3)
        rigidity = MODULUS * self.column_inertia
        stiffness = 2 * rigidity * bending
        stiffness[-1, -1] += 12 * MODULUS * self.beam_inertia / self.span  # both ends turn alike
        shapes = condense(stiffness, kept=[2, 4, 6], massless=[3, 5, 7])

        lump = 2 * self._column_weight / 3
        weights = [lump, lump, self.deck + self.weight - 2.5 * lump]
        base, top = rigidity * moments[[0, -1]] @ shapes
        in_column, in_beam = (
            section_modulus(self.column_inertia),
            section_modulus(self.beam_inertia),
        )
        outputs = np.array([base / in_column, top / in_column, top / in_beam, shapes[6]])
        return LumpedModel(
            np.diag(weights) / GRAVITY, shapes.T @ stiffness @ shapes, np.ones(3), outputs
        )
