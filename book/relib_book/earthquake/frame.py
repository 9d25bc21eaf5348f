"""A one-bay portal frame with fixed bases, shaken in its plane. Units are tf, m and s."""

from dataclasses import dataclass

import numpy as np

from relib_book.earthquake.beam import (
    GRAVITY,
    MODULUS,
    UNIT_WEIGHT,
    LumpedModel,
    Values,
    check_sizes,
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
    column_inertia, beam_inertia : float or ndarray
        m⁴. Two arrays of one length stand for that many frames.
    height, span : float
        m.
    deck : float
        Weight carried by the beam, tf.
    """

    column_inertia: Values
    beam_inertia: Values
    height: float = 4.5
    span: float = 6.0
    deck: float = 60.0

    def __post_init__(self) -> None:
        check_sizes(self, several=("column_inertia", "beam_inertia"))

    @property
    def weight(self) -> Values:
        """Of the steel, tf."""
        return 2 * self._column_weight + UNIT_WEIGHT * section_area(self.beam_inertia) * self.span

    @property
    def _column_weight(self) -> Values:
        return UNIT_WEIGHT * section_area(self.column_inertia) * self.height

    def lumped(self) -> LumpedModel:
        """Three masses: at the columns' third points, and at the beam.

        Horizontal shaking moves both columns alike. The outputs are the bending stresses at a
        column's base, at its top and at the beam's end, in tf/m², and then the sway, in m.
        """
        bending, _, moments = column(self.height, 3)
        rigidity = MODULUS * self.column_inertia
        stiffness = np.multiply.outer(2 * rigidity, bending)
        # Both ends of the beam turn alike.
        stiffness[..., -1, -1] += 12 * MODULUS * self.beam_inertia / self.span
        shapes = condense(stiffness, kept=[2, 4, 6], massless=[3, 5, 7])

        lump = 2 * self._column_weight / 3
        weights = np.multiply.outer(lump, np.eye(3))
        weights[..., 2, 2] = self.deck + self.weight - 2.5 * lump

        in_column = rigidity / section_modulus(self.column_inertia)
        in_beam = rigidity / section_modulus(self.beam_inertia)
        stresses = np.array([in_column, in_column, in_beam]).T[..., None] * moments[[0, -1, -1]]
        return LumpedModel(
            mass=weights / GRAVITY,
            stiffness=shapes.mT @ stiffness @ shapes,
            ground=np.ones(3),
            outputs=np.concatenate([stresses @ shapes, shapes[..., 6:7, :]], axis=-2),
        )
