"""The three boxed algorithms of chapter 6, followed to the letter over the ranges they state."""

from dataclasses import dataclass, replace

import numpy as np
import pytest
from scipy.stats import norm

from relib import Gumbel, Lognormal, Model, Normal, design, form, partial_factors


def hanger(f, D, Q, A):
    return A * f - D - Q


@dataclass(frozen=True)
class Member:
    """The means and standard deviations are those of f, D and the annual Q."""

    is_lognormal: bool
    means: np.ndarray
    stds: np.ndarray
    years: int
    target: float

    def model(self, area):
        families = (Lognormal if self.is_lognormal else Normal, Normal, Gumbel)
        f, D, Q = (
            family(mean=mean, std=std)
            for family, mean, std in zip(families, self.means, self.stds, strict=True)
        )
        return Model({"f": f, "D": D, "Q": Q.maximum_of(self.years), "A": area})

    def at(self, u):
        """Rows of x, dx/du, ∂x/∂μ and ∂x/∂σ, by the chapter's formulas."""
        mu, sigma = self.means, self.stds
        f, D = ((mu[i] + sigma[i] * u[i], sigma[i], 1, u[i]) for i in (0, 1))
        if self.is_lognormal:
            V = sigma[0] / mu[0]
            s = np.sqrt(np.log(1 + V**2))
            x = np.exp(np.log(mu[0]) - s**2 / 2 + s * u[0])
            by_std = V * x * (u[0] - s) / (mu[0] * s * (1 + V**2))
            f = (x, s * x, x / mu[0] - V * by_std, by_std)
        b, w = 0.7797 * sigma[2], -norm.logcdf(u[2])
        k = np.log(self.years) - np.log(w) - 0.5772
        Q = (mu[2] + b * k, b * norm.pdf(u[2]) / (w * norm.cdf(u[2])), 1, 0.7797 * k)
        return np.transpose([f, D, Q])

    def sized_by_hand(self):
        alpha = np.array([-0.577, 0.577, 0.577])
        for _ in range(10):
            rows = self.at(np.round(alpha * self.target, 2))
            f, D, Q = rows[0]
            area = (D + Q) / f
            gradient = np.array([area, -1, -1]) * rows[1]
            length = np.linalg.norm(gradient)
            alpha, before = np.round(-gradient / length, 3), alpha
            if abs(alpha - before).max() <= 0.01:
                return area, alpha, length, rows
        raise AssertionError("ten rounds were not enough")


@pytest.fixture(params=range(40))
def member(request):
    rng = np.random.default_rng(request.param)
    is_lognormal, share = request.param % 2 == 0, rng.uniform(0.02, 0.98)
    means = np.array([400, 300 * (1 - share), 300 * share])
    covs = rng.uniform([0.05, 0.05, 0.1], [0.25 if is_lognormal else 0.12, 0.15, 0.6])
    return Member(is_lognormal, means, covs * means, rng.choice([1, 50, 100]), rng.uniform(3, 5.2))


def test_the_size_and_the_factors(member):
    area, _, _, (x, *_) = member.sized_by_hand()
    found = design(hanger, member.model(1.0), "A", beta=member.target)
    assert area == pytest.approx(found.value, rel=0.005)

    f_k, D_k, _ = member.at([-1.645, 0, 0])[0]
    Q_k = member.means[2] + 3.325 * 0.7797 * member.stds[2]
    fractiles = {"f": 0.05, "D": 0.5, "Q": 0.98**member.years}
    factors = partial_factors(found.form, found.model, fractiles)
    assert [f_k / x[0], x[1] / D_k, x[2] / Q_k] == pytest.approx([*factors.values()], rel=0.06)


@pytest.mark.parametrize("sign", [-1, 1])
def test_the_change_in_the_index(member, sign):
    area, alpha, length, (x, rate, by_mean, by_std) = member.sized_by_hand()
    before = form(hanger, member.model(area)).beta

    def check(estimate, changed):
        actual = form(hanger, changed).beta - before
        assert abs(estimate - actual) <= abs(estimate) / 5 + 0.02

    check(x[0] * sign * 0.05 * area / length, member.model(area * (1 + sign * 0.05)))
    for one in np.eye(3):
        step = sign * 0.05 * one * member.means
        changed = replace(member, means=member.means + step)
        check(-alpha @ (by_mean * step / rate), changed.model(area))
        step = sign * 0.1 * one * member.stds
        changed = replace(member, stds=member.stds + step)
        check(-alpha @ (by_std * step / rate), changed.model(area))


def test_a_fifth_more_scatter_in_the_annual_load(member):
    area, alpha, _, (_, rate, _, by_std) = member.sized_by_hand()
    step = np.array([0, 0, 0.2]) * member.stds
    estimate = -alpha @ (by_std * step / rate)
    changed = replace(member, stds=member.stds + step)
    actual = form(hanger, changed.model(area)).beta - form(hanger, member.model(area)).beta
    assert abs(estimate - actual) <= abs(estimate) / 5 + 0.02


@pytest.mark.parametrize("on_resistance", [True, False])
def test_the_factors_carry_a_model_factor(member, on_resistance):
    cov = np.random.default_rng(int(1000 * member.target)).uniform(0.03, 0.15)
    s = np.sqrt(np.log(1 + cov**2))
    alpha = np.array([-0.5, 0.5, 0.5, -0.5 if on_resistance else 0.5])
    for _ in range(15):
        u = np.round(alpha * member.target, 2)
        (f, D, Q), rate, *_ = member.at(u)
        theta = np.exp(s * u[3] - s**2 / 2)
        on_f, on_loads = (theta, 1) if on_resistance else (1, theta)
        area = on_loads * (D + Q) / (on_f * f)
        by_theta = area * f if on_resistance else -(D + Q)
        gradient = np.array([on_f * area, -on_loads, -on_loads, by_theta]) * [*rate, s * theta]
        alpha, before = np.round(-gradient / np.linalg.norm(gradient), 3), alpha
        if abs(alpha - before).max() <= 0.01:
            break

    def margin(f, D, Q, theta, A):
        return theta * A * f - D - Q if on_resistance else A * f - theta * (D + Q)

    model = Model({**member.model(1.0).variables, "theta": Lognormal(mean=1, cov=cov), "A": 1.0})
    found = design(margin, model, "A", beta=member.target)
    assert area == pytest.approx(found.value, rel=0.005)

    # The characteristic values cancel in the ratio of a factor to FORM's.
    star = found.form.design_point
    exact_f, exact_loads = (star["theta"], 1) if on_resistance else (1, star["theta"])
    exact = [exact_f * star["f"], exact_loads * star["D"], exact_loads * star["Q"]]
    assert [on_f * f, on_loads * D, on_loads * Q] == pytest.approx(exact, rel=0.06)
