"""Which of a model's names a function takes, and the slips that can be seen in its signature."""

import difflib
import inspect
import unicodedata
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from relib.errors import ModelError, warn
from relib.probability import Model

Function = Callable[..., Any]
ALIKE = 0.75  # difflib's ratio for one slip in a name of four letters
_SEEN: WeakKeyDictionary[Function, Mapping[str, inspect.Parameter]] = WeakKeyDictionary()


def argument_names(function: Function, model: Model, role: str) -> dict[str, str]:
    """The names in the model that `function` asks for, each with the keyword that it goes by."""
    if not isinstance(model, Model):
        raise ModelError(f"model must be a relib.Model, not {type(model).__name__}")
    if not callable(function):
        raise ModelError(f"{role} must be a function of the variables, not {function!r}")
    known = [*model.variables, *model.constants]
    parameters = _parameters(function)
    # Python folds the letters of an argument: the micro sign becomes the Greek mu.
    folded = {n: n if n in parameters else unicodedata.normalize("NFKC", n) for n in known}
    keywords = {name: keyword for name, keyword in folded.items() if keyword in parameters}
    taken = list(keywords.values())
    twins = [name for name, keyword in keywords.items() if taken.count(keyword) > 1]
    if twins:
        raise ModelError(f"Python reads the names {twins[0]!a} and {twins[1]!a} as one; rename one")

    unused = {_bare(name): name for name in known if name not in keywords}
    for name, p in parameters.items():
        if p.kind is p.POSITIONAL_ONLY:
            raise ModelError(f"{role} must accept {name!r} by name")
        if name in taken or p.kind in (p.VAR_POSITIONAL, p.VAR_KEYWORD):
            continue
        if p.default is p.empty:
            raise ModelError(f"{role} asks for {name!r}, but the model has {', '.join(known)}")
        if alike := difflib.get_close_matches(_bare(name), unused, n=1, cutoff=ALIKE):
            warn(
                f"{role} keeps the default of its argument {name!r}, and ignores the model's "
                f"{unused[alike[0]]!r}. If they are one quantity, spell them alike"
            )
    _check_partial(getattr(function, "__wrapped__", function), model, folded, role)
    if any(p.kind is p.VAR_KEYWORD for p in parameters.values()):
        return {name: keywords.get(name, name) for name in known}
    if not any(name in model.variables for name in keywords):
        raise ModelError(f"{role} takes none of the random variables {', '.join(model.names)}")
    return keywords


def _bare(name: str) -> str:
    return name.casefold().replace("_", "")


def _parameters(function: Function) -> Mapping[str, inspect.Parameter]:
    """Remembered for plain functions, as reading them takes as long as a step of FORM."""
    if not inspect.isfunction(function):
        return inspect.signature(function).parameters
    if function not in _SEEN:
        _SEEN[function] = inspect.signature(function).parameters
    return _SEEN[function]


def _check_partial(function: Function, model: Model, folded: dict[str, str], role: str) -> None:
    """Warn of a name to which both the model and a `functools.partial` give a value."""
    if not isinstance(function, partial):
        return
    by_position = inspect.signature(function.func).bind_partial(*function.args).arguments
    bound = by_position | function.keywords
    for name, keyword in folded.items():
        value = bound.get(keyword)
        same = isinstance(value, int | float) and value == model.constants.get(name)
        if keyword in bound and not same:
            winner = "partial" if keyword in by_position else "model"
            warn(f"{name!r} is set both by the model and by partial in {role}; the {winner} wins")
