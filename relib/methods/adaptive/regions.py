"""A problem's failure regions, with a design point for each, found by FORM from many starts.

Where failure is the likely outcome, it is survival that is rare and that has to be sought. In
this folder, "failed" then means the safe side, and `analyse` turns the answer round at the end.
"""

import math

import numpy as np

from relib._types import Array
from relib.methods._limit_state.calling import SEARCH_FAILURES, LimitState, exploring
from relib.methods._limit_state.gradient import USUAL_STEP, Lineariser
from relib.methods._numerics.corners import Corner
from relib.methods._numerics.safeguards import Safeguards
from relib.methods.first_order import FormResult, form_result, iterate

# Lengths are in standard deviations.
NEAR = 0.4  # a point so far short of a tangent plane is still of its region
TOLERANCE = 1e-6  # a point to sample round needs no more accuracy
ITERATIONS = 30  # a search that needs more is better started somewhere else
LEAST_STEPS = 5  # do not start one with the calls for fewer
SAME_POINT = 0.3  # a unit normal round one of two such points covers the other as well
SAME_DIRECTION = 0.95  # a cosine; starts within 18° of each other lead to the same point
IRRELEVANT = 1.5  # a design point so much farther than the nearest holds under 1 % as much
PATIENCE = 4  # starts in a row that bring nothing new
MOST_POINTS = 50  # past this, subset simulation is the better method
# So many design points, with more still turning up, suggest that the list is not complete.
SEVERAL, MANY = 2, 5  # when the calls ran out; when they did not
UNEXPLAINED = 50  # the shortfall of every point while no design point is known
NEARNESS = 0.01  # breaks ties between starts in favour of the likelier


class Regions:
    """What is known so far of the rare side of G. `side` is −1 if that is survival, or else +1."""

    def __init__(self, G: LimitState, side: float) -> None:
        self.G, self.side = G, side
        self.failed = np.empty((0, G.model.dimension))  # rows of points, from every region found
        self.design_points: list[FormResult] = []
        self.corners: list[FormResult] = []  # the design points that lie on a kink
        self.form_alone: FormResult | None = None  # what FORM gives from the origin, if anything
        self.rough_pf = 0.0  # from subset simulation; 0 if that did not arrive
        self.out_of_calls = False  # subset simulation ran out of calls
        self.more_remain = False  # design points were still turning up when the search had to stop
        self.notes: list[str] = []  # for the reader of the result

    @property
    def empty(self) -> bool:
        return not (self.design_points or len(self.failed))

    def least_beta(self, default: float) -> float:
        """The distance to the nearest design point, or the `default` while none is known."""
        return min((abs(point.beta) for point in self.design_points), default=default)

    def margin(self, u: Array) -> Array:
        """g, with its sign chosen so that the rare event is margin ≤ 0."""
        return self.margin_of(self.G.tentative(u))

    def margin_of(self, g: Array) -> Array:
        """The same from values of g. A NaN is failed, and −∞, so that its weight is found out."""
        values = self.side * g
        if self.side < 0:  # g = 0 is a failure, so it must not count as survival
            values[values == 0] = np.finfo(float).tiny
        return np.where(np.isnan(values), -np.inf, np.maximum(values, np.finfo(float).min))

    def shortfall(self, u: Array) -> Array:
        """β − α·u: how far each point (a row) lies short of each tangent plane (a column)."""
        points = np.reshape([point.u for point in self.design_points], (-1, u.shape[1]))
        distances = np.linalg.norm(points, axis=1)
        return distances - u @ points.T / np.where(distances > 0, distances, 1)

    def run_form(self, start: Array | None = None) -> FormResult | None:
        """FORM's answer, from the origin by default. A new design point or corner is kept."""
        G, calls_before, is_corner = self.G, self.G.calls, False
        linearise = Lineariser(G, "forward", USUAL_STEP)
        try:
            with exploring(G):
                here = linearise.start(np.zeros(G.model.dimension) if start is None else start)
                side = math.copysign(1, here.g) if start is None else self.side
                safeguards = Safeguards(linearise, side, TOLERANCE, local=start is not None)
                history = iterate(here, safeguards, ITERATIONS)
        except Corner as error:
            history, is_corner = list(error.history), True
        except SEARCH_FAILURES:
            return None
        result = form_result(G, history, G.calls - calls_before)
        is_new = all(math.dist(result.u, other.u) > SAME_POINT for other in self.design_points)
        if is_new and result.beta * self.side >= 0:
            self.design_points.append(result)
            if is_corner:
                self.corners.append(result)
        return None if is_corner else result

    def explain(self, failed: Array) -> bool:
        """Keep these points, and run FORM again and again from the one that is worst explained.

        Say whether that brought any design point that matters.
        """
        self.failed = np.vstack([self.failed, failed])
        points, found_any, misses = self.design_points, False, 0
        while misses < PATIENCE:
            short = self.shortfall(failed).min(axis=1, initial=UNEXPLAINED)
            failed, short = failed[short > NEAR], short[short > NEAR]
            if not len(failed):
                break
            too_few_calls = self.G.limit - self.G.calls < LEAST_STEPS * failed.shape[1]
            if too_few_calls or len(points) >= MOST_POINTS:
                self.more_remain = len(points) > SEVERAL and (found_any or self.more_remain)
                return found_any

            lengths = np.linalg.norm(failed, axis=1)
            start = failed[np.argmax(short - NEARNESS * lengths)]
            known, nearest = len(points), self.least_beta(default=math.inf)
            self.run_form(start)
            if len(points) > known and abs(points[-1].beta) < nearest + IRRELEVANT:
                found_any, misses = True, 0
            else:
                misses += 1
            failed = failed[failed @ start < SAME_DIRECTION * lengths * np.linalg.norm(start)]
        self.more_remain = found_any and len(points) > MANY  # until a look finds nothing new
        return found_any
