"""Correlations in the forms that people hold them, read into checked pairs of names."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

from relib import _checks
from relib.errors import ModelError

Pairs = dict[tuple[str, str], float]

_ROUNDING = 1e-9  # a computed matrix may miss symmetry, or a diagonal of 1, by this much


def read_pairs(given: Any, names: Sequence[str], constants: Collection[str]) -> Pairs:
    """Each correlated pair once, from pairs, a matrix in the order of `names`, or a DataFrame."""
    pairs: Pairs = {}
    is_matrix = not isinstance(given, Mapping)
    for pair, value in (_entries(given, names) if is_matrix else given).items():
        if not isinstance(pair, tuple) or len(pair) != 2:
            raise ModelError(f'a correlation needs a pair of names, like ("R", "S"), not {pair!r}')
        for name in pair:
            if name not in names:
                reason = "a constant" if name in constants else "not in the model"
                raise ModelError(f"correlation names {name!r}, which is {reason}")
        a, b = pair
        what = f"the correlation of {a} and {b}"
        rho = _checks.finite(what, value)
        if a == b:
            if abs(rho - 1) > _ROUNDING:
                raise ModelError(f"{what} must be 1, not {rho:g}; others need two different names")
        elif abs(_checks.between(what, rho, -1, 1)) == 1:
            raise ModelError(f"a correlation of {rho:g} makes {a} and {b} one variable; keep one")
        elif (b, a) not in pairs:
            pairs[pair] = rho
        elif abs(pairs[b, a] - rho) > _ROUNDING:
            raise ModelError(f"{what} is given twice, as {pairs[b, a]:g} and as {rho:g}")
    return {pair: rho for pair, rho in pairs.items() if rho} if is_matrix else pairs


def _entries(matrix: Any, names: Sequence[str]) -> Pairs:
    rows = columns = names
    if any(isinstance(label, str) for label in getattr(matrix, "columns", ())):
        columns = list(matrix.columns)
        rows = list(matrix.index) if isinstance(matrix.index[0], str) else columns
    try:
        values = np.asarray(matrix, dtype=float)
    except (TypeError, ValueError):
        values = np.empty(0)
    if values.shape != (len(rows), len(columns)):
        raise ModelError(
            'correlation must map pairs to numbers, as in {("R", "S"): 0.3}, or be a square '
            f"matrix with a row for each of {', '.join(names)}"
        )
    return {(a, b): values[i, j] for i, a in enumerate(rows) for j, b in enumerate(columns)}
