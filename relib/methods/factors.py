"""Partial factors: a design point, measured against characteristic values."""

from collections.abc import Mapping

import numpy as np

from relib import _checks
from relib.errors import ModelError
from relib.methods.first_order import FormResult
from relib.probability import Model

ROUNDING = 1e-9  # relative; the same model gives the same design point far more closely


def partial_factors(
    result: FormResult, model: Model, fractiles: Mapping[str, float]
) -> dict[str, float]:
    """The factors that turn characteristic values into the design point.

    This is Algorithm 6.2 of chapter 6, except that a weight which helps is divided here.

    A variable that does harm as it grows in size is a load, and its factor multiplies:
    γ = design value / characteristic value. Any other is a resistance, and its factor divides:
    γ = characteristic value / design value. That includes a weight which helps. Codes that
    multiply a resistance by φ have φ = 1/γ. A factor below one is no error: the characteristic
    value is then already beyond the design value.

    Parameters
    ----------
    result : FormResult
        From `form`, or the `form` of a `design`.
    model : Model
        The model that gave it. Its constants may differ.
    fractiles : mapping
        By name, the probability that the variable stays below its characteristic value. It is of
        the variable as modelled: 0.98 of an annual maximum is 0.98**50 of a 50-year maximum.

    Returns
    -------
    dict
        A factor for each name in `fractiles`.

    References
    ----------
    J. Köhler's compendium in the INFRASTAR course material, section 3, whose beam chapter 6
    reproduces.

    Examples
    --------
    >>> from relib import Model, Normal, form
    >>> model = Model({"R": Normal(mean=25, std=3), "S": Normal(mean=10, std=4)})
    >>> factors = partial_factors(form(lambda R, S: R - S, model), model, {"R": 0.05, "S": 0.5})
    >>> round(factors["R"], 3), round(factors["S"], 3)
    (1.024, 1.96)
    """
    if not (isinstance(result, FormResult) and isinstance(model, Model)):
        raise ModelError(
            "partial_factors takes a FORM result, such as design(...).form, and a model"
        )
    if not isinstance(fractiles, Mapping):
        raise ModelError('fractiles must map names to probabilities, as in {"R": 0.05}')
    # Step 1: the design values x* are FORM's design point.
    point = result.design_point
    if len(result.u) != model.dimension or not all(
        np.isclose(x, point.get(name, np.nan), rtol=ROUNDING, atol=0)
        for name, x in model.to_physical(result.u).items()
    ):
        raise ModelError("the FORM result comes from other random variables than this model's")

    factors = {}
    for name, given in fractiles.items():
        if name not in model.variables:
            reason = "a constant" if name in model.constants else "not in the model"
            raise ModelError(f"fractiles names {name!r}, which is {reason}")
        fractile = _checks.finite(f"the fractile of {name}", given)
        if not 0 < fractile < 1:
            raise ModelError(f"the fractile of {name} must be above 0 and below 1, not {given:g}")
        if result.alpha[name] == 0:
            raise ModelError(f"{name} has no effect on g at the design point, so it has no factor")

        # Step 2: the characteristic value, x_k = F⁻¹(fractile).
        characteristic = float(model.variables[name].ppf(fractile))
        if not characteristic * point[name] > 0:
            raise ModelError(
                f"no positive factor turns the characteristic value of {name}, "
                f"{characteristic:.4g}, into its design value, {point[name]:.4g}"
            )
        # Step 3: γ = x*/x_k for a load, and x_k/x* for a resistance.
        is_load = result.alpha[name] * characteristic > 0
        ratio = point[name] / characteristic
        factors[name] = ratio if is_load else 1 / ratio
    return factors
