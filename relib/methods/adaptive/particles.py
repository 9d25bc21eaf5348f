"""Sequential Monte Carlo: carries particles from the prior to the posterior, and to failure."""

import warnings
from dataclasses import dataclass, field, replace

import numpy as np
from scipy.cluster.vq import kmeans2
from scipy.special import softmax

from relib._types import Array
from relib.errors import ConvergenceError
from relib.methods._numerics.mixture import Gaussian, Mixture, log_standard_normal
from relib.methods.adaptive.mixture_fit import gaussian_of
from relib.methods.subset import Indices, Margin

PARTICLES = 2000  # as many as subset simulation has in a level by default
PARENTS = PARTICLES // 10  # so that each level is a power of ten
LEVELS = 40  # far more powers of ten than any real evidence and failure need together
TEMPERINGS = 200  # five for each level, since a step keeps half and a level only a tenth
SHORTENING = 1.5  # of a tempering step, until half of the particles stay in effect
VARIABLES_PER_SWEEP, MOST_SWEEPS = 8, 6  # more variables mix more slowly

# The prior's scatter in a wide look, and on the way back. Neighbouring stages overlap well.
WIDENING, NARROWING = (1.5, 2.2, 3), (2, 1.4, 1, 1)

# No one length of move suits every stage, so each particle draws its own. These are powers of ten.
PCN_SPREADS = (-0.8, 0)  # from 0.16 to 1, which is a fresh sample
DIFFERENTIAL_STEPS = (-1.5, 0.3)  # from 0.03, for a curved ridge, to 2

# The mixture that is fitted to the particles.
POINTS_PER_VARIABLE = 40  # in each cluster: well above what a whole covariance matrix needs
FEWEST_CLUSTERS, MOST_CLUSTERS = 2, 12  # two for two modes; twelve follow a curved ridge
KMEANS_ROUNDS = 5  # the clusters need not be the best ones
WHOLE_SHARE = 0.25  # for one Gaussian over all the particles, which fills the gaps between clusters
DEFENSIVE_WIDTH, BROAD_SHARE = 2.5, 0.15  # wider copies, and one as wide as the prior, cap weights
DEFENSIVE_SHARE, DEFENSIVE_SHARE_IN_MANY = 0.4, 0.15  # in many variables wide samples are wasted
MANY_VARIABLES = 10


@dataclass
class Particles:
    """Points that follow prior × likelihood^`power`, with each margin within its threshold.

    They only show importance sampling where to look, so they need not follow it exactly.
    """

    u: Array
    log_likelihood: Margin
    rng: np.random.Generator
    power: float = 0.0
    scatter: float = 1.0  # the prior's standard deviation in standard normal space
    thresholds: dict[Margin, float] = field(default_factory=dict)

    def temper(self) -> None:
        """Raise the power to 1, in steps that each leave half of the particles in effect."""
        for _ in range(TEMPERINGS):
            logs, rest = self.log_likelihood(self.u), 1 - self.power
            step = rest
            while np.sum(softmax(step * logs) ** 2) > 2 / len(logs):
                step /= SHORTENING
            self.power += step
            self.move(self.rng.choice(len(logs), PARTICLES, p=softmax(step * logs)))
            if step == rest:
                return
        raise ConvergenceError("the likelihood keeps growing: check its sign and its units")

    def descend(self, margin: Margin) -> bool:
        """Go level by level, as subset simulation does, to margin ≤ 0. Say if that was reached."""
        for _ in range(LEVELS):
            values = margin(self.u)
            threshold = np.sort(values)[PARENTS]
            if threshold == values.max() > 0:  # a plateau: follow the few points below it
                if values.min() == threshold:
                    return False
                threshold = values[values < threshold].max()
            self.thresholds[margin] = max(threshold, 0)
            self.move(np.flatnonzero(values <= max(threshold, 0)))
            if threshold <= 0:
                return True
        return False

    def look_wide(self, margin: Margin) -> "Particles | None":
        """New particles at margin ≤ 0, found under a wider prior, which no scaling can mislead."""
        wide = replace(self, thresholds=dict(self.thresholds))
        wide.rescale(WIDENING)
        failed = np.flatnonzero(margin(wide.u) <= 0)
        if not len(failed):
            return None
        wide.thresholds[margin] = 0
        wide.u = wide.u[np.resize(failed, PARTICLES)]
        wide.rescale(NARROWING)
        return wide

    def rescale(self, scatters: tuple[float, ...]) -> None:
        """Give the prior each of these scatters in turn, and let the particles follow."""
        for scatter in scatters:
            self.scatter = scatter
            self.move()

    def mixture(self) -> Mixture:
        """A Gaussian for each cluster of particles, with a defensive part."""
        u = np.unique(self.u, axis=0)
        n = u.shape[1]
        count = max(len(u) // (POINTS_PER_VARIABLE * n), FEWEST_CLUSTERS)
        starts = self.rng.permutation(u)[: min(count, MOST_CLUSTERS)]
        with warnings.catch_warnings(action="ignore"):  # of an empty cluster, which is left out
            _, labels = kmeans2(u, starts, KMEANS_ROUNDS, minit="matrix")
        clusters = [u[labels == label] for label in np.unique(labels)]
        shares = np.array([len(cluster) / len(u) for cluster in clusters])
        whole = gaussian_of(u)
        fit = Mixture([gaussian_of(cluster) for cluster in clusters], shares)
        fit = fit.blended(Mixture.of([whole]), WHOLE_SHARE)

        wide = [replace(each, stds=DEFENSIVE_WIDTH * each.stds) for each in fit.components]
        defensive = Mixture(wide, fit.shares).blended(Mixture.of([whole.broadened()]), BROAD_SHARE)
        share = DEFENSIVE_SHARE if n < MANY_VARIABLES else DEFENSIVE_SHARE_IN_MANY
        return fit.blended(defensive, share)

    def move(self, parents: Indices | None = None) -> None:
        """Part the particles by Metropolis moves; with `parents`, a full set of copies of those."""
        self.u = self.u.copy() if parents is None else self.u[np.resize(parents, PARTICLES)]
        logs, mixture, rng = self.log_likelihood(self.u), self.mixture(), self.rng
        n = self.u.shape[1]
        prior = Gaussian(np.zeros(n), self.scatter)
        for _ in range(min(1 + n // VARIABLES_PER_SWEEP, MOST_SWEEPS)):
            own = gaussian_of(self.u)
            self._accept(*_crank_nicolson(self.u, prior, rng), logs)
            self._accept(*_crank_nicolson(self.u, own, rng), logs)
            self._accept(*_differential(self.u, rng), logs)
            self._accept(*_independent(self.u, mixture, rng), logs)
            self._accept(*_crank_nicolson(self.u, own, rng), logs)

    def _accept(self, trial: Array, log_ratio: Array, logs: Array) -> None:
        """Metropolis's test. It keeps `logs`, the particles' log-likelihoods, up to date.

        Each proposal below gives the `trial` points, and ln of the ratio by which to accept them if
        the target were the standard normal density. Our target multiplies that ratio by its own.
        """
        new = self.log_likelihood(trial)
        log_ratio += self.power * (new - logs)
        log_ratio += (1 - self.scatter**-2) * np.sum(trial**2 - self.u**2, axis=1) / 2
        # Accept if the ratio exceeds a uniform number, whose logarithm is minus an exponential one.
        accepted = log_ratio > -self.rng.exponential(size=len(new))
        moved = np.flatnonzero(accepted & np.isfinite(new))
        for margin, threshold in self.thresholds.items():
            if len(moved):
                moved = moved[margin(trial[moved]) <= threshold]
        self.u[moved], logs[moved] = trial[moved], new[moved]


def _crank_nicolson(u: Array, about: Gaussian, rng: np.random.Generator) -> tuple[Array, Array]:
    """The preconditioned Crank–Nicolson (pCN) move: subset simulation's, about any Gaussian."""
    spread = 10 ** rng.uniform(*PCN_SPREADS, (len(u), 1))
    noise = about.transform(rng.standard_normal(u.shape)) - about.centre
    trial = about.centre + np.sqrt(1 - spread**2) * (u - about.centre) + spread * noise
    prior_ratio = log_standard_normal(trial) - log_standard_normal(u)
    return trial, prior_ratio - (about.log_density(trial) - about.log_density(u))


def _differential(u: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Differential evolution: a step parallel to the line between two other particles."""
    line = u[rng.permutation(len(u))] - u[rng.permutation(len(u))]
    trial = u + 10 ** rng.uniform(*DIFFERENTIAL_STEPS, (len(u), 1)) * line
    return trial, log_standard_normal(trial) - log_standard_normal(u)


def _independent(u: Array, mixture: Mixture, rng: np.random.Generator) -> tuple[Array, Array]:
    """The independence sampler: a fresh draw from a mixture, which can cross between modes."""
    trial = mixture.draw(len(u), rng)
    return trial, mixture.log_weights(trial) - mixture.log_weights(u)
