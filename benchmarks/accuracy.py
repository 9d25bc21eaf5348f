"""`analyse` on the public test problems: its coverage, its error, and its calls beside OpenTURNS's.

Work is the mean squared relative error times the mean calls. It does not depend on the machine,
and the ratio of two works is the ratio of the calls needed for equal error.
"""

import math
from collections.abc import Callable

import numpy as np
import openturns as ot
from timing import report

import relib
from relib_book.simulation.benchmarks import PROBLEMS, Problem

SEEDS, MAX_CALLS = 100, 25_000
PEER_SEEDS, PEER_CALLS = 40, 20_000
PEER_CAP = 3 * PEER_CALLS  # the cross-entropy search does not always stop


def subset(event: ot.ThresholdEvent, pf: float) -> tuple[ot.EventSimulation, int]:
    """The algorithm, and the steps that it should take. The peer is told pf, to size them."""
    algorithm = ot.SubsetSampling(event)
    algorithm.setConditionalProbability(0.1)
    return algorithm, math.ceil(-math.log10(pf))


def cross_entropy(event: ot.ThresholdEvent, pf: float) -> tuple[ot.EventSimulation, int]:
    algorithm = ot.StandardSpaceCrossEntropyImportanceSampling(event, 0.25)
    return algorithm, math.ceil(-math.log10(pf)) + 1


def peer_run(method: Callable, problem: Problem, seed: int) -> tuple[float, int] | None:
    """The estimate and its calls, or None if it did not stop."""
    model, calls = problem.model, 0

    def g(u: ot.Sample) -> np.ndarray:
        nonlocal calls
        calls += len(u)
        if calls > PEER_CAP:
            raise RuntimeError("too many calls")
        return np.asarray(problem.g(**model.to_physical(np.asarray(u))))[:, None]

    ot.RandomGenerator.SetSeed(seed)
    function = ot.PythonFunction(model.dimension, 1, func_sample=g)
    margin = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(model.dimension)))
    algorithm, steps = method(ot.ThresholdEvent(margin, ot.LessOrEqual(), 0), problem.pf)
    algorithm.setBlockSize(PEER_CALLS // steps // 10 * 10)
    algorithm.setMaximumOuterSampling(1)
    algorithm.setMaximumCoefficientOfVariation(0)
    try:
        algorithm.run()
    except (RuntimeError, TypeError):
        return None
    return algorithm.getResult().getProbabilityEstimate(), calls


def work(runs: list[tuple[float, int]], pf: float) -> float:
    estimates, calls = np.array(runs).T
    return float(np.mean((estimates / pf - 1) ** 2) * calls.mean())


def peer_work(method: Callable, problem: Problem) -> float:
    """Runs that did not stop are left out, which favours the peer."""
    runs = [run for seed in range(PEER_SEEDS) if (run := peer_run(method, problem, seed))]
    return work(runs, problem.pf) if len(runs) >= 5 else math.inf


def ours(problem: Problem, target_cov: float | None) -> tuple[int, float, float]:
    """How many intervals hold the truth, the root-mean-square relative error, and the work."""
    runs = [
        relib.analyse(problem.g, problem.model, target_cov=target_cov, max_calls=MAX_CALLS, seed=s)
        for s in range(SEEDS)
    ]
    held = sum(run.interval[0] <= problem.pf <= run.interval[1] for run in runs)
    error = math.sqrt(np.mean([(run.pf / problem.pf - 1) ** 2 for run in runs]))
    return held, error, work([(run.pf, run.calls) for run in runs], problem.pf)


def main() -> None:
    ot.Log.Show(ot.Log.NONE)
    print(f"{'':14}{'target 0.05':>14}{'all calls':>14}{'work':>27}")
    titles = ("held", "error", "held", "error", "relib", "subset", "entropy")
    print(f"{'':14}" + "{:>7}{:>7}{:>7}{:>7}{:>9}{:>9}{:>9}".format(*titles))
    rows = []
    for name, problem in PROBLEMS.items():
        peers = [peer_work(method, problem) for method in (subset, cross_entropy)]
        rows.append([*ours(problem, 0.05)[:2], *ours(problem, None), *peers])
        line = "{:7}{:7.3f}{:7}{:7.3f}{:9.2f}{:9.1f}{:9.1f}".format(*rows[-1])
        print(f"  {name:<12}{line}", flush=True)
    table = np.array(rows)
    gains = table[:, 5:] / table[:, 4:5]
    report("Intervals that hold the truth, worst problem", table[:, [0, 2]].min(), "%", least=88)
    report("Root-mean-square error, worst problem", table[:, [1, 3]].max(), "", most=0.07)
    report("Fewer calls than subset sampling, median", np.median(gains[:, 0]), "times", least=12)
    better = gains.min(axis=1)
    report("Fewer calls than the better sampler, median", np.median(better), "times", least=3)
    report("Fewer calls than the better sampler, worst problem", better.min(), "times", least=3)


if __name__ == "__main__":
    main()
