"""The joint model: named variables, their correlation, and the map to standard normal space."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpotrf

from relib import _checks
from relib._report import Report, Table
from relib._types import Array
from relib.errors import ModelError
from relib.probability.correlation import read_pairs
from relib.probability.nataf import normal_correlation
from relib.probability.variable import Variable, as_variable


class _Fixed(dict):
    """A dict that refuses edits, which could not reach what a model has worked out from it."""

    def _refuse(self, *args: Any, **kwargs: Any) -> NoReturn:
        raise TypeError(
            "a model's variables and correlation cannot be edited: make a new Model, "
            'as in Model(model.variables | model.constants | {"c": 2}, model.correlation)'
        )

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse

    def __reduce__(self) -> tuple[type, tuple[dict]]:
        return _Fixed, (dict(self),)


@dataclass(frozen=True, init=False, repr=False, eq=False)
class Model(Report):
    """Named random variables and constants, with Nataf correlation (chapter 3).

    A model cannot be edited once it is made.

    Parameters
    ----------
    variables : mapping
        From each name to a relib variable, a continuous ``scipy.stats`` distribution of either
        the frozen or the newer kind, or a plain number for a constant. An int stays an int.
    correlation : mapping, matrix or DataFrame, optional
        Pearson correlations of the variables themselves: from a pair of names to a number, where
        pairs left out are independent; a matrix in the order of the random variables; or a
        DataFrame labelled with their names.

    Attributes
    ----------
    variables : dict
        The random variables by name. Their order is that of the axes of standard normal space.
    constants : dict
        The plain numbers by name.
    correlation : dict
        The correlations by pair of names.
    cholesky : ndarray
        Lower-triangular L that turns independent standard normals u into correlated ones, L u.

    References
    ----------
    Nataf (1962), as described in Fortuna.jl's documentation; we have not opened the paper.

    Examples
    --------
    >>> from relib import Normal
    >>> model = Model({"R": Normal(mean=300, std=30), "S": 200})
    >>> print(model.to_physical([-2.0])["R"])
    240.0
    """

    variables: dict[str, Variable]
    constants: dict[str, float]
    correlation: dict[tuple[str, str], float]
    cholesky: Array

    def __init__(
        self,
        variables: Mapping[str, Any],
        correlation: Mapping[tuple[str, str], float] | ArrayLike | None = None,
    ) -> None:
        if not isinstance(variables, Mapping) or not all(isinstance(n, str) for n in variables):
            raise ModelError('variables must map names to variables, as in {"R": Normal(...)}')
        random, constants = {}, {}
        for name, value in variables.items():
            if isinstance(value, Variable) or not isinstance(value, Real):
                random[name] = as_variable(value, name)
            else:
                number = _checks.finite(name, value)
                constants[name] = int(value) if isinstance(value, Integral) else number
        if not random:
            raise ModelError("a model needs at least one random variable")
        pairs = {} if correlation is None else read_pairs(correlation, list(random), constants)
        object.__setattr__(self, "variables", _Fixed(random))
        object.__setattr__(self, "constants", constants)
        object.__setattr__(self, "correlation", _Fixed(pairs))
        object.__setattr__(self, "cholesky", self._factorise())
        self.cholesky.flags.writeable = False

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self.cholesky.flags.writeable = False  # numpy makes a copied or unpickled array writeable

    @property
    def names(self) -> tuple[str, ...]:
        """Names of the random variables, in order."""
        return tuple(self.variables)

    @property
    def dimension(self) -> int:
        """Number of random variables."""
        return len(self.variables)

    @property
    def means(self) -> Array:
        """Means of the random variables."""
        return np.array([variable.mean for variable in self.variables.values()])

    @property
    def stds(self) -> Array:
        """Standard deviations of the random variables."""
        return np.array([variable.std for variable in self.variables.values()])

    @property
    def covariance(self) -> Array:
        """Covariance matrix of the random variables."""
        return self._matrix(self.correlation) * np.outer(self.stds, self.stds)

    def to_physical(self, u: ArrayLike) -> dict[str, Array]:
        """Values of the random variables at a point, or rows of points, of standard space."""
        z = np.asarray(u, dtype=float).T
        if z.ndim not in (1, 2) or len(z) != len(self.variables):
            raise ModelError(
                f"u must have shape ({self.dimension},) or (points, {self.dimension}), "
                f"not {z.T.shape}"
            )
        if self.correlation:
            z = self.cholesky.dot(z)
        return {name: v.from_standard(z[i]) for i, (name, v) in enumerate(self.variables.items())}

    def to_standard(self, x: Mapping[str, ArrayLike]) -> Array:
        """The inverse of `to_physical`."""
        if missing := [name for name in self.variables if name not in x]:
            raise ModelError(f"the point gives no value for {', '.join(missing)}")
        z = np.array([variable.to_standard(x[name]) for name, variable in self.variables.items()])
        for name, values in zip(self.variables, z, strict=True):
            if not np.isfinite(values).all():
                raise ModelError(f"{name} = {x[name]!r} is outside the range of its distribution")
        return np.linalg.solve(self.cholesky, z).T

    def sample(self, samples: int, seed: _checks.Seed = None) -> dict[str, Array]:
        """Draw `samples` joint values of the random variables."""
        shape = (_checks.count("samples", samples), self.dimension)
        return self.to_physical(_checks.generator(seed).standard_normal(shape))

    def _matrix(self, pairs: Mapping[tuple[str, str], float]) -> Array:
        index = {name: i for i, name in enumerate(self.variables)}
        matrix = np.eye(self.dimension)
        for (a, b), rho in pairs.items():
            matrix[index[a], index[b]] = matrix[index[b], index[a]] = rho
        return matrix

    def _factorise(self) -> Array:
        normal = {
            (a, b): normal_correlation(self.variables[a], self.variables[b], rho, f"{a} and {b}")
            for (a, b), rho in self.correlation.items()
        }
        factor, failed = dpotrf(self._matrix(normal), lower=True)
        if failed:
            names = ", ".join(dict.fromkeys(name for pair in normal for name in pair))
            raise ModelError(
                f"the correlation matrix of {names} is not positive definite once mapped to "
                "normal space: these correlations cannot all hold together"
            )
        return factor

    def _tables(self) -> Iterable[Table]:
        rows = []
        for name, v in self.variables.items():
            family = repr(v) if type(v).__name__.startswith("_") else type(v).__name__
            rows.append((name, family, f"{v.mean:.5g}", f"{v.std:.5g}"))
        rows += [(name, "constant", f"{value:.5g}", "0") for name, value in self.constants.items()]
        yield Table(("variable", "distribution", "mean", "std"), rows)
        if self.correlation:
            pairs = [(f"{a}, {b}", f"{rho:g}") for (a, b), rho in self.correlation.items()]
            yield Table(("pair", "correlation"), pairs)
