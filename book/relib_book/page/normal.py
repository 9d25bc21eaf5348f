"""The standard normal density φ and distribution function Φ, as functions that sympy knows."""

from typing import Any

import sympy as sp
from scipy.special import ndtri


class phi(sp.Function):
    """The standard normal density. ``.rewrite(sp.exp)`` writes it out."""

    is_positive = True

    @classmethod
    def eval(cls, u: sp.Expr) -> sp.Expr | None:
        return sp.S.Zero if u.is_infinite else None

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return -self.args[0] * self

    def _eval_rewrite_as_exp(self, u: sp.Expr, **_: Any) -> sp.Expr:
        return sp.exp(-(u**2) / 2) / sp.sqrt(2 * sp.pi)

    def _eval_evalf(self, precision: int) -> sp.Expr | None:
        return self.rewrite(sp.exp)._eval_evalf(precision) if self.is_number else None


class Phi(sp.Function):
    """The standard normal distribution function. ``.rewrite(sp.erf)`` writes it out."""

    is_positive = True

    @classmethod
    def eval(cls, u: sp.Expr) -> sp.Expr | None:
        return {sp.oo: sp.S.One, -sp.oo: sp.S.Zero, sp.S.Zero: sp.S.Half}.get(u)

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return phi(self.args[0])

    def _eval_rewrite_as_erf(self, u: sp.Expr, **_: Any) -> sp.Expr:
        return (1 + sp.erf(u / sp.sqrt(2))) / 2

    def _eval_evalf(self, precision: int) -> sp.Expr | None:
        if not self.is_number:
            return None
        u = self.args[0]._eval_evalf(precision)
        return (sp.erfc(-u / sp.sqrt(2), evaluate=False) / 2)._eval_evalf(precision)


class Phi_inverse(sp.Function):
    """Φ⁻¹, the table of Φ read backwards."""

    is_real = True

    def fdiff(self, argindex: int = 1) -> sp.Expr:
        return 1 / phi(self)

    def _eval_evalf(self, precision: int) -> sp.Expr | None:
        return sp.Float(ndtri(float(self.args[0]))) if self.is_number else None


def with_Phi(expression: sp.Expr) -> sp.Expr:
    """The same, with the error functions that sympy's integrals give written as Φ.

    Examples
    --------
    >>> u, b = sp.symbols("u b", positive=True)
    >>> with_Phi(sp.integrate(phi(u).rewrite(sp.exp), (u, b, sp.oo)))
    Phi(-b)
    """
    root = sp.sqrt(2)
    rewritten = expression.replace(sp.erfc, lambda x: 2 * Phi(sp.expand(-root * x)))
    rewritten = rewritten.replace(sp.erf, lambda x: 1 - 2 * Phi(sp.expand(-root * x)))
    return sp.expand_mul(rewritten)


def written_out(expression: sp.Expr) -> sp.Expr:
    """The same, with φ and Φ in the functions that sympy can integrate and simplify."""
    return expression.rewrite(phi, sp.exp).rewrite(Phi, sp.erf)
