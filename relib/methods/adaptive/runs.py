"""The calls of a costly limit state: made, remembered, logged, and taken back from a log."""

import os
from pathlib import Path

import numpy as np

from relib._types import Array
from relib.errors import ModelError
from relib.files.run_log import append_to_log, open_log, rewrite_log
from relib.methods._limit_state.calling import LimitState
from relib.methods.adaptive.kriging import usual_size

SAME = 1e-5  # relative; a spreadsheet may save a number with only six figures


class Runs:
    """Every point so far, as the rows of `u`, with its value in `g`. That is NaN if undefined."""

    def __init__(self, G: LimitState, log: str | os.PathLike[str] | None = None) -> None:
        self.G, self.model = G, G.model
        self.u, self.g = np.empty((0, G.model.dimension)), np.empty(0)
        self.waiting: dict[tuple[float, ...], float] = {}  # logged, and not yet asked for
        if not isinstance(log, str | os.PathLike | None):
            raise ModelError(f"log must be the name of a file, not {log!r}")
        self.log = None if log is None else Path(log).expanduser().resolve()
        if self.log:
            self._resume(self.log)
        self.from_log = int(np.sum(~np.isnan(list(self.waiting.values()))))

    @property
    def left(self) -> int:
        """The calls that may still be made."""
        return int(self.G.limit - self.G.calls)

    def defined(self) -> tuple[Array, Array]:
        """The points where g has a value, and those values. An infinite one is made finite."""
        largest = abs(self.g[np.isfinite(self.g)]).max(initial=0) or 1
        known = ~np.isnan(self.g)
        return self.u[known], self.g[known].clip(-largest, largest)

    def call(self, u: Array) -> None:
        """Add these points. With the seed of the logged run they come from the log, in turn."""
        g = np.full(len(u), np.nan)
        logged = np.array([tuple(point) in self.waiting for point in u])
        g[logged] = [self.waiting.pop(tuple(point), np.nan) for point in u[logged]]
        if not logged.all() and self.waiting:  # that run took another course: take it all instead
            u, g = u[logged], g[logged]
            self.take_the_rest()
        # A logged NaN is tried again, since its cause may have passed.
        unknown = np.isnan(g)
        self.G.calls += int(np.sum(~unknown))
        if unknown.any():
            g[unknown] = self._evaluate(u[unknown])
        self.u, self.g = np.vstack([self.u, u]), np.append(self.g, g)

    def take_the_rest(self) -> None:
        """Use whatever the log still holds."""
        rest = {point: g for point, g in self.waiting.items() if not np.isnan(g)}
        self.G.calls += len(rest)
        self.u = np.vstack([self.u, *rest])
        self.g = np.append(self.g, list(rest.values()))
        self.waiting = {}

    def _evaluate(self, u: Array) -> Array:
        if (log := self.log) is None:
            return self.G.tentative(u)
        return self.G.reporting(u, lambda i, g: append_to_log(log, [self._row(u[i], g)]))

    def _row(self, u: Array, g: float) -> list[float]:
        x = self.model.to_physical(u) | self.model.constants
        return [float(number) for number in (*x.values(), g, *u)]

    def _resume(self, log: Path) -> None:
        model, n = self.model, self.model.dimension
        header = [*model.names, *model.constants, "g", *(f"u({name})" for name in model.names)]
        spreads = abs(np.subtract(self._row(np.ones(n), 0), self._row(np.zeros(n), 0)))[: -n - 1]

        def fits(row: list[float]) -> bool:  # whether this model takes the logged u to the logged x
            ours = self._row(np.array(row[-n:]), 0)[: -n - 1]
            return np.allclose(row[: -n - 1], ours, rtol=SAME, atol=SAME * spreads)

        rows = open_log(log, header, fits)
        self.waiting = {tuple(row[-n:]): row[-n - 1] for row in rows}
        self._check_g_is_unchanged(log)
        rewrite_log(log, header, rows)

    def _check_g_is_unchanged(self, log: Path) -> None:
        """Call g again at the logged points with the least and the greatest value."""
        finite = {point: g for point, g in self.waiting.items() if np.isfinite(g)}
        g = np.array(list(finite.values()))
        if not len(g):
            return
        slack = SAME * usual_size(g, self.model.dimension) if g.any() else 0
        checked = np.unique([g.argmin(), g.argmax()])
        u, calls = np.array(list(finite))[checked], self.G.calls
        again = self.G.reporting(u, lambda i, g: None)
        self.G.calls = calls  # these add no point, so a restart has the budget of the first run
        for point, then, now in zip(u, g[checked], again, strict=True):
            if np.isnan(now):
                raise ModelError(
                    f"the log {log} could not be checked: g is now NaN at "
                    f"{self.G.describe(point)}. If that run failed by chance, start again"
                )
            if not np.isclose(now, then, rtol=SAME, atol=slack):
                raise ModelError(
                    f"the log {log} is from another limit state: at {self.G.describe(point)} it "
                    f"has g = {then:.8g}, but g now gives {now:.8g}. Name another file"
                )
