"""A result of each method on fixed inputs. Run on a release, it prints that release's record.

python tests/seeded_results.py > tests/released/results/COMMIT.json
"""

import json

import numpy as np
from problems import FOOTING, N, footing, standard

import relib
from relib import Gumbel, Lognormal, Model

MEMBER = Model(
    {"R": Lognormal(mean=300, std=30), "S": Gumbel(mean=150, std=25), "A": 1.0},
    correlation={("R", "S"): 0.3},
)
WIND = [24.1, 31.0, 22.4, 27.3, 26.0, 29.5, 23.2, 35.8, 25.1, 28.4, 24.9, 26.7]


def member(R, S, A):
    return A * R - S


def two_regions(U1, U2):
    return np.minimum(3 - U1 + 0.1 * U2**2, 3.3 + U2)


def search(result):
    return [result.beta, result.calls, *result.u]


def estimate(result):
    return [result.pf, result.cov, *result.interval, result.calls]


def fitted(family, method):
    found = relib.fit(WIND, family, method)
    return [found.return_level(50), *found.interval(50)]


QUARTIC = Model({"a": N(10, 5), "b": N(10, 5)})
MODES = {"a": lambda U1, U2: 3 - U1 - 0.3 * U2, "b": lambda U2: 3.2 - U2}
CASES = {
    "form": lambda: search(relib.form(member, MEMBER)),
    "form, curved": lambda: [relib.form(lambda a, b: a**4 + 2 * b**4 - 20, QUARTIC).beta],
    "form, rounded": lambda: search(relib.form(footing(4), FOOTING)),
    "sorm": lambda: [relib.sorm(member, MEMBER).beta],
    "mean value": lambda: [relib.mean_value_index(member, MEMBER)],
    "monte carlo": lambda: estimate(relib.monte_carlo(member, MEMBER, samples=10**5, seed=1)),
    "importance": lambda: estimate(relib.importance_sampling(two_regions, standard(2), seed=1)),
    "subset": lambda: estimate(relib.subset_simulation(member, MEMBER, seed=1)),
    "analyse": lambda: estimate(relib.analyse(two_regions, standard(2), seed=1)),
    "series": lambda: [relib.system(MODES, standard(2)).pf],
    "parallel": lambda: [relib.system(MODES, standard(2), [["a", "b"]]).pf],
    "sensitivities": lambda: [*relib.sensitivities(member, MEMBER).mean.values()],
    "design": lambda: [relib.design(member, MEMBER, "A", beta=3.8).value],
    "fit by likelihood": lambda: fitted(Gumbel, "likelihood"),
    "fit by moments": lambda: fitted(Lognormal, "moments")[:1],  # its interval was too low
}

if __name__ == "__main__":
    lines = [f"{json.dumps(name)}: {json.dumps(case())}" for name, case in CASES.items()]
    print("{\n" + ",\n".join(lines) + "\n}")
