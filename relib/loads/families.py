"""A family of structures in the forms that people hold it, read into checked rows of effects."""

import math
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

import numpy as np

from relib import _checks
from relib.errors import ModelError

_FORMS = (
    'structures must be a list of load effects by name, as in [{"D": 1, "L": 2}, ...], a '
    "dictionary of columns, or a DataFrame"
)


def read_family(structures: Any, actions: Mapping[str, Any]) -> list[dict[str, float]]:
    """Each structure's effects, for the loads whose action is not None."""
    acting = [name for name, action in actions.items() if action is not None]
    family = []
    for i, row in enumerate(_rows(structures), 1):
        for name, effect in row.items():
            is_zero = isinstance(effect, Real) and effect == 0
            if name not in actions and not is_zero:
                raise ModelError(
                    f"structure {i} has the load {name!r}, which is not among the actions. Give "
                    f"its action, or {name!r}: None to leave it out on purpose"
                )
        for name in acting:
            if name not in row:
                raise ModelError(f"the effect of {name} on structure {i} is missing; 0 is allowed")
            _checks.between(f"the effect of {name} on structure {i}", row[name], 0, math.inf)
        family.append({name: float(row[name]) for name in acting})
    _checks.count("the number of structures", len(family))
    return family


def _rows(structures: Any) -> list[dict[str, Any]]:
    if hasattr(structures, "columns"):  # a DataFrame
        return _transposed({name: structures[name] for name in structures.columns})
    if isinstance(structures, np.ndarray) and structures.dtype.names:
        return _transposed({name: structures[name] for name in structures.dtype.names})
    if isinstance(structures, Mapping):
        return _transposed(structures)
    rows = list(structures) if isinstance(structures, Iterable) else [structures]
    if not all(hasattr(row, "keys") for row in rows):
        raise ModelError(_FORMS)
    return [dict(row) for row in rows]


def _transposed(columns: Mapping[str, Any]) -> list[dict[str, Any]]:
    """Rows from columns. A single number in place of a column holds for every structure."""
    if all(isinstance(column, Mapping) for column in columns.values()):  # by the rows' labels
        labels = dict.fromkeys(label for column in columns.values() for label in column)
        return [{name: columns[name].get(label) for name in columns} for label in labels]
    # A masked value becomes None, which is refused as an effect.
    cells = {name: np.ma.asarray(column, dtype=object).tolist() for name, column in columns.items()}
    lengths = {name: len(column) for name, column in cells.items() if isinstance(column, list)}
    if len(set(lengths.values())) > 1:
        raise ModelError(f"the columns of structures must be equally long, not {lengths}")
    return [
        {name: column[i] if name in lengths else column for name, column in cells.items()}
        for i in range(max(lengths.values(), default=1))
    ]
