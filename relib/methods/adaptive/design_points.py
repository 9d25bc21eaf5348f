"""FORM from many starts: a design point for each failure region."""

import math

import numpy as np

from relib._types import Array
from relib.methods._limit_state.calling import SEARCH_FAILURES, exploring
from relib.methods._limit_state.gradient import USUAL_STEP, Lineariser
from relib.methods._numerics.corners import Corner
from relib.methods._numerics.safeguards import Safeguards
from relib.methods.adaptive.regions import NEAR, RareMargin, shortfall
from relib.methods.first_order import FormResult, form_result, iterate

# Lengths are in standard deviations.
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


class DesignPointSearch:
    """Collects the distinct design points on the rare side of a limit surface."""

    def __init__(self, margin: RareMargin) -> None:
        self.G, self.side = margin.G, margin.side
        self.points: list[FormResult] = []
        self.corners: list[FormResult] = []
        self.more_remain = False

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
        is_new = all(math.dist(result.u, other.u) > SAME_POINT for other in self.points)
        if is_new and result.beta * self.side >= 0:
            self.points.append(result)
            if is_corner:
                self.corners.append(result)
        return None if is_corner else result

    def explain(self, failed: Array) -> bool:
        """Run FORM from the failed point that the known planes explain worst, again and again.

        Say whether that brought any design point that matters.
        """
        found_any, misses = False, 0
        while misses < PATIENCE:
            short = shortfall(failed, self.points).min(axis=1, initial=UNEXPLAINED)
            failed, short = failed[short > NEAR], short[short > NEAR]
            if not len(failed):
                break
            too_few_calls = self.G.limit - self.G.calls < LEAST_STEPS * failed.shape[1]
            if too_few_calls or len(self.points) >= MOST_POINTS:
                self.more_remain = len(self.points) > SEVERAL and (found_any or self.more_remain)
                return found_any

            lengths = np.linalg.norm(failed, axis=1)
            start = failed[np.argmax(short - NEARNESS * lengths)]
            known = len(self.points)
            nearest = min((abs(point.beta) for point in self.points), default=math.inf)
            self.run_form(start)
            if len(self.points) > known and abs(self.points[-1].beta) < nearest + IRRELEVANT:
                found_any, misses = True, 0
            else:
                misses += 1
            failed = failed[failed @ start < SAME_DIRECTION * lengths * np.linalg.norm(start)]
        self.more_remain = found_any and len(self.points) > MANY  # until a look finds nothing new
        return found_any
