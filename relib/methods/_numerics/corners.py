"""The nearest point of a limit surface with a kink, across which FORM would zigzag for ever."""

import itertools
import math
from collections.abc import Sequence

import numpy as np

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.gradient import Linearisation, Lineariser
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.vectors import length, nearest_beyond, steepness

RECENT_POINTS = 3  # a zigzag has been on both faces within so many
ROUNDS = 20  # flat faces meet in two or three, and curved ones in about ten
PRECISION = 1e-3  # of the corner, in standard deviations; it is only reported, or sampled round
# Each face is linearised this far from the corner, so that no difference crosses the kink.
LEAST_OFFSET, MOST_OFFSET, OFFSET_IN_STEPS = 1e-4, 0.1, 5
KINK_COSINE = 0.999  # faces within 2.6° of each other are one smooth surface
SAME_FACE_COSINE = 0.98  # a new plane within 11° of an old one replaces it

Face = Iterate | Linearisation


class Corner(ConvergenceError):
    """The nearest point, the last of the history, lies on a kink and has no tangent plane."""


def nearest_corner(linearise: Lineariser, path: list[Iterate], side: float) -> Iterate | None:
    """If the search has been zigzagging across a kink, the nearest point where the faces meet."""

    def normals(faces: Sequence[Face]) -> Array:
        return np.array([-side * face.gradient / length(face.gradient) for face in faces])

    def distances(faces: Sequence[Face]) -> Array:  # from the origin to each tangent plane
        return np.array([side * (f.g - f.gradient.dot(f.u)) / length(f.gradient) for f in faces])

    u = path[-1].u
    faces: Sequence[Face] = path[-RECENT_POINTS:]
    for _ in range(ROUNDS):
        nearest = nearest_beyond(normals(faces), distances(faces))
        if nearest is None or not nearest[1].any():
            return None
        previous, (u, multipliers) = u, nearest
        faces = list(itertools.compress(faces, multipliers))  # those that touch that point
        move = length(u - previous)

        # Take each plane afresh, from just inside the part where its face governs.
        offset = max(min(move / 3, MOST_OFFSET), LEAST_OFFSET, OFFSET_IN_STEPS * linearise.step)
        aside = np.linalg.pinv(normals(faces), PRECISION) @ (1 - 2 * np.eye(len(faces)))
        aside *= offset / np.linalg.norm(aside, axis=0)
        fresh = [linearise(point) for point in u + aside.T]
        if any(math.isnan(steepness(face.gradient)) for face in fresh):
            return None
        if len(faces) == 1 and move < MOST_OFFSET:  # one smooth face governs
            return None

        kinked = (normals(fresh) @ normals(fresh).T).min() < KINK_COSINE
        if kinked and move < PRECISION:
            value = linearise.G.unchecked(u[None])[0]
            if abs(distances(fresh) - normals(fresh) @ u).max() < PRECISION:
                # A corner has no gradient. Give it one along u, so that its α points towards it.
                gradient = -side * length(fresh[0].gradient) * u / length(u)
                return Iterate(u, value, gradient, side * length(u))
        unseen = (normals(faces) @ normals(fresh).T).max(axis=1) < SAME_FACE_COSINE
        faces = [*itertools.compress(faces, unseen), *fresh]
    return None
