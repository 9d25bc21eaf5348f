"""The frame with the stresses of its deck's weight, spread evenly along the beam."""

from dataclasses import dataclass

import numpy as np

from relib._types import Array
from relib.seismic import Response, expected_damage
from relib_book.earthquake.beam import Values, section_area, section_modulus
from relib_book.earthquake.design import (
    DURATION,
    FRAME_LIMITS,
    MOST_DAMAGE,
    Assessment,
    FrameDesign,
)
from relib_book.earthquake.frame import Frame

__all__ = ["LoadedFrameDesign", "gravity_stresses"]


def gravity_stresses(frame: Frame) -> Array:
    """Bending plus axial, tf/m²: at a column's base and top, and at the beam's end and middle."""
    relative = (frame.beam_inertia / frame.span) / (frame.column_inertia / frame.height)
    corner = frame.deck * frame.span / (6 * (2 + relative))  # by slope and deflection
    moments = np.array([corner / 2, corner, corner, frame.deck * frame.span / 8 - corner])
    forces = np.repeat([frame.deck / 2, 1.5 * corner / frame.height], 2)
    inertias = np.repeat([frame.column_inertia, frame.beam_inertia], 2)
    return moments / section_modulus(inertias) + forces / section_area(inertias)


@dataclass(frozen=True, kw_only=True)
class LoadedFrameDesign(FrameDesign):
    """As `FrameDesign`, with gravity's stresses taken off both limits.

    Gravity alone must stay within the allowable stress, at the middle of the beam too.
    """

    def _assess(self, columns: Values, beam: Values, /) -> list[Assessment]:
        if np.ndim(columns):
            return [self.assess(sizes) for sizes in zip(columns, beam, strict=True)]
        frame = Frame(columns, beam)
        modes, std, rate_std = self._shake(frame.lumped())
        stress, sway = FRAME_LIMITS[self.case]
        standing = gravity_stresses(frame)
        margin, damage = 1 - standing.max() / stress[0], 1.0
        if margin > 0:
            low, high = np.column_stack([np.subtract.outer(stress, standing[:3]), sway])
            damage = expected_damage(Response(std, rate_std), low, high, DURATION)
        margins = {"gravity": margin, "damage": 1 - damage / MOST_DAMAGE}
        return [Assessment(frame.weight, damage, modes.omega[0], margins)]
