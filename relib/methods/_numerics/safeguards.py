"""FORM's safeguards: when to stop, and what to do when the plain step would not help."""

import math

import numpy as np

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._limit_state.gradient import Linearisation, Lineariser
from relib.methods._numerics.corners import Corner, nearest_corner
from relib.methods._numerics.iterate import Iterate
from relib.methods._numerics.line_search import (
    NOISE_BAND,
    PLAIN_STEPS,
    curved_target,
    line_search,
)
from relib.methods._numerics.restarts import AT_ORIGIN, better_start, diagnosis, nearer_point
from relib.methods._numerics.vectors import length, steepness

COARSEST_AIM = 0.2  # radians; even this sideways error changes β by only 2 %
# A setback is a step that had to be cut short. A hard but smooth problem has a few.
SETBACKS_TO_SEEK_NOISE = 8  # even if the slopes passed their test at the first
SETBACKS_TO_SEEK_CORNER = 4  # two zigzags across a kink


class Safeguards:
    """Watches over one search for a design point.

    `side` is the sign of g at the origin. A `local` search takes the first point where it comes
    to rest, and does not look for a nearer one.
    """

    def __init__(
        self, linearise: Lineariser, side: float, tolerance: float, *, local: bool = False
    ) -> None:
        self.linearise, self.G = linearise, linearise.G
        self.side, self.tolerance, self.local = side, tolerance, local
        # A sideways error enters β only squared, so a tenth of the tolerance's root is negligible.
        self._negligible = math.sqrt(tolerance) / 10
        self._restarted_at = 0  # the place in the history of the last fresh start
        self._setbacks = 0  # since then

    def on_surface(self, here: Iterate) -> bool:
        """Whether |G|/‖∇G‖, the distance to the limit surface, is within the tolerance."""
        return abs(here.g) / steepness(here.gradient) <= max(self.tolerance, self._blur(here))

    def settled(self, here: Iterate, target: Array) -> bool:
        """Whether the move to `target` has next to no part along the limit surface."""
        if math.isnan(here.beta):
            return False
        # Noise or a coarse difference blurs the gradient, and no search can aim better than that.
        blur = self._blur(here)
        aim = 0.0 if callable(self.linearise.gradient) else self.linearise.step
        if blur and aim:
            aim = min(blur * math.sqrt(len(target)) / aim, COARSEST_AIM)
        aim = max(aim, self._negligible, math.sqrt(blur / 10) / 10)
        sideways = math.dist(_onto_tangent_plane(here).tolist(), target.tolist())
        return sideways <= aim * max(1, abs(here.beta))

    def move(self, history: list[Iterate], target: Array) -> Linearisation:
        """The next point: `target` itself if that is progress, or else a better choice."""
        here, path = history[-1], history[self._restarted_at :]
        if math.isnan(here.beta):  # there is no slope to follow
            return self._rescue(history)
        if self.settled(here, target):
            target = _onto_tangent_plane(here)
            if landed := self._last_step(here, target):
                return landed
        elif len(path) > PLAIN_STEPS:
            target = curved_target(path, self.linearise.step)
        moved, whole = line_search(self.linearise, path, target)
        if moved is not None and whole:
            return moved

        self._setbacks += 1
        seek_noise = self._setbacks == SETBACKS_TO_SEEK_NOISE or (
            self._setbacks == 1 and self.linearise.in_doubt(here.u, here.g, here.gradient)
        )
        if seek_noise and self.linearise.adapt(here.u, here.gradient):
            return self._restart(history, here.u)
        if moved is None or self._setbacks % SETBACKS_TO_SEEK_CORNER == 0:
            if self.linearise.shorten():
                return self._restart(history, here.u)
            self._refuse_a_corner(history)
        return self._rescue(history) if moved is None else moved

    def nearer_start(self, history: list[Iterate]) -> Linearisation | None:
        """A fresh start if the point of rest is not the nearest in sight, and None if it is."""
        if self.local:
            return None
        here = history[-1]
        nearer = nearer_point(self.G, here.u, here.gradient, self.side)
        if nearer is not None:
            return self._restart(history, nearer)
        if here.beta * self.side > -AT_ORIGIN:  # β must have the sign of g at the origin
            return None
        return self._rescue(history)

    def failure(self, history: list[Iterate], reason: str) -> ConvergenceError:
        """The error for a search that did not arrive, with what can be seen of the cause."""
        last = history[-1]
        finding = diagnosis(self.G, np.array([point.u for point in history]), self.linearise.noise)
        return ConvergenceError(
            f"FORM stopped because {reason}{finding}. The last point was "
            f"{self.G.describe(last.u)}, where g = {last.g:.6g}. Use analyse, which needs no "
            "gradient, or try another start",
            history,
        )

    def _last_step(self, here: Iterate, target: Array) -> Linearisation | None:
        """A step too short to change the gradient needs only one call, if it meets the surface."""
        if self.linearise.noise or length(target - here.u) > self._negligible * abs(here.beta):
            return None
        value = float(self.G.unchecked(target[None])[0])
        has_met = abs(value) <= self.tolerance * length(here.gradient)
        return Linearisation(target, value, here.gradient) if has_met else None

    def _blur(self, here: Iterate) -> float:
        """How far the noise of g can shift the surface, in standard deviations."""
        return NOISE_BAND * self.linearise.noise / steepness(here.gradient)

    def _restart(self, history: list[Iterate], u: Array) -> Linearisation:
        self._restarted_at, self._setbacks = len(history), 0
        return self.linearise.tested(u)

    def _rescue(self, history: list[Iterate]) -> Linearisation:
        """The gradient leads nowhere. Either noise has spoilt it, or we must start elsewhere."""
        here = history[-1]
        if self.linearise.adapt(here.u, here.gradient):
            return self._restart(history, here.u)
        start = better_start(self.G, here.u, here.g)
        if start is None:
            raise self.failure(history, "it could make no further progress")
        return self._restart(history, start)

    def _refuse_a_corner(self, history: list[Iterate]) -> None:
        corner = nearest_corner(self.linearise, history[self._restarted_at :], self.side)
        if corner is not None:
            raise Corner(
                "FORM found a kink in the limit surface at its nearest point, "
                f"{self.G.describe(corner.u)}. The distance to this corner is "
                f"β = {corner.beta:.4f}, but it has no tangent plane, so Φ(−β) is not its "
                "probability. Use analyse",
                [*history, corner],
            )


def _onto_tangent_plane(here: Iterate) -> Array:
    """The point of the tangent plane that is nearest to `here`: u + α G/‖∇G‖."""
    slope = length(here.gradient)
    return here.u + here.g / slope * (here.gradient / -slope)
