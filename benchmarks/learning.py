"""`active_learning` on the public test problems, and beside OpenTURNS's active learning.

The peer gets a like first design and kernel, and stops by the usual rule, U ≥ 2. It samples by
Monte Carlo, or by subsets for a small pf. It takes 45 minutes in all, so it has only three seeds.
"""

import sys
import time
from itertools import product

import numpy as np
import openturns as ot
import openturns.experimental as experimental
from more_problems import MORE_PROBLEMS
from random_systems import random_system
from timing import report

import relib
from relib.methods.adaptive.learning import EXTRA_POINTS, START_SCATTER
from relib_book.simulation.benchmarks import PROBLEMS, Problem
from relib_book.surrogates.examples import TRUSS, truss_margin

SEEDS, MAX_CALLS, MOST_VARIABLES = 20, 150, 10
TARGETS = (0.02, 0.05, 0.1, 0.2)  # the default, and looser ones that trade error for calls
PEER_SEEDS, SYSTEMS = 3, 300
LEAST_PF_FOR_MONTE_CARLO, MONTE_CARLO_SAMPLES, SUBSET_SAMPLES = 1e-3, 100_000, 20_000
LARGE_ERROR = 0.2
TRUSS_PF = 1.515e-3  # by long importance sampling, to 0.2 %


def ours(problem: Problem, seed: int, **options: float | None) -> tuple[float, int, float, bool]:
    """The relative error, the calls, the processor time in s, and whether the interval held."""
    started = time.process_time()
    run = relib.active_learning(problem.g, problem.model, max_calls=MAX_CALLS, seed=seed, **options)
    held = run.interval[0] <= problem.pf <= run.interval[1]
    return abs(run.pf / problem.pf - 1), run.calls, time.process_time() - started, held


def peer(problem: Problem, seed: int) -> tuple[float, float, float]:
    """The relative error, the calls and the processor time in s; NaN if it gives no answer."""
    n, calls, started = problem.model.dimension, 0, time.process_time()

    def g(u: ot.Sample) -> np.ndarray:
        nonlocal calls
        calls += len(u)
        return np.asarray(problem.g(**problem.model.to_physical(np.asarray(u))))[:, None]

    ot.RandomGenerator.SetSeed(seed)
    function = ot.PythonFunction(n, 1, func_sample=g)
    design = ot.LHSExperiment(ot.Normal([0] * n, [START_SCATTER] * n), n + EXTRA_POINTS).generate()
    design.add([0] * n)
    kernel, trend = ot.MaternModel([3] * n, 2.5), ot.ConstantBasisFactory(n).build()
    fitter = ot.GaussianProcessFitter(design, function(design), kernel, trend)
    margin = ot.CompositeRandomVector(function, ot.RandomVector(ot.Normal(n)))
    event = ot.ThresholdEvent(margin, ot.LessOrEqual(), 0)
    if problem.pf > LEAST_PF_FOR_MONTE_CARLO:
        simulation = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
        samples = MONTE_CARLO_SAMPLES
    else:
        simulation, samples = ot.SubsetSampling(event), SUBSET_SAMPLES
        simulation.setMinimumProbability(1e-10)  # or a surrogate that never fails fills the memory
    criterion = experimental.ActiveLearningUFunction(0, 2)
    algorithm = experimental.ActiveLearningReliabilityAlgorithm(fitter, simulation, criterion)
    algorithm.setConvergenceCriterion(algorithm.ACTIVE_LEARNING)
    algorithm.setMaximumIterations(MAX_CALLS - len(design))
    algorithm.setSimulationAlgorithmSeed(seed)
    algorithm.setBlockSize(samples)
    algorithm.setMaximumOuterSampling(1)
    try:
        algorithm.run()
    except RuntimeError:  # its surrogate never failed
        return np.nan, np.nan, np.nan
    pf = algorithm.getResult().getProbabilityEstimate()
    return abs(pf / problem.pf - 1), calls, time.process_time() - started


def accuracy(problems: dict[str, Problem]) -> None:
    print(f"{'':14}{'calls':>7}{'error':>8}{'worst':>8}{'held':>6}")
    runs = []
    for name, problem in problems.items():
        runs.append([ours(problem, seed) for seed in range(SEEDS)])
        errors, calls, _, held = np.transpose(runs[-1])
        line = (
            f"{np.median(calls):7.0f}{np.median(errors):8.3f}{errors.max():8.3f}{held.sum():6.0f}"
        )
        print(f"  {name:<12}{line}", flush=True)
    errors, calls, _, held = np.moveaxis(runs, -1, 0)
    report("Calls on the median problem", np.median(np.median(calls, axis=1)), "", most=70)
    report("Median relative error", 100 * np.median(errors), "%", most=3)
    report("Worst relative error", 100 * errors.max(), "%", most=20)
    report("Intervals that hold the truth", 100 * held.mean(), "%", least=90)
    times = [ours(problem, 0, target_cov=None)[2] for problem in problems.values()]
    report("Processor time for 150 calls, slowest problem", max(times), "s", most=3)


def systems() -> None:
    """Coverage on awkward problems, and the large errors that the interval does not admit."""
    problems = [random_system(seed) for seed in range(SYSTEMS)]
    for target in TARGETS:
        runs = [ours(problem, seed, target_cov=target) for seed, problem in enumerate(problems)]
        errors, calls, _, held = np.transpose(runs)
        misled = np.sum((errors > LARGE_ERROR) & (held == 0))
        print(
            f"  target {target}: {np.median(calls):.0f} calls, {100 * np.median(errors):.1f} % "
            f"error, {100 * held.mean():.0f} % held, {misled} of {SYSTEMS} far outside",
            flush=True,
        )


def beside_openturns(problems: dict[str, Problem]) -> None:
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.SetThreadsNumber(1)
    print(f"{'OpenTURNS':14}{'error':>8}{'calls':>8}{'s':>8}")
    theirs = []
    for name, problem in problems.items():
        tries = [peer(problem, seed) for seed in range(PEER_SEEDS)]
        theirs.append(np.nanmedian(tries, axis=0))
        print(f"  {name:<12}" + "{:8.3f}{:8.0f}{:8.1f}".format(*theirs[-1]), flush=True)
    # A solver takes floats. A g that takes arrays is also checked for mixing them, in 2 to 4 calls.
    for target, vectorized in product(TARGETS, (False, True)):
        options = {"target_cov": target, "vectorized": vectorized}
        runs = [[ours(p, seed, **options) for seed in range(SEEDS)] for p in problems.values()]
        own = np.median(runs, axis=1)[:, :3]
        (error, calls, _), their_error = np.median(own, axis=0), np.median(theirs, axis=0)[0]
        _, calls_ratio, time_ratio = np.median(own / theirs, axis=0)
        print(f"{options}, median problem: {calls:.0f} calls, error {error:.3f}")
        report("  Error over OpenTURNS's", error / their_error, "", most=1)
        report("  Calls over OpenTURNS's", calls_ratio, "", most=0.5)
        report("  Time over OpenTURNS's", time_ratio, "", most=0.1)


def main() -> None:
    """Every part, or those named: `accuracy`, `more`, `systems` and `peer`."""
    problems, more = (
        {name: p for name, p in group.items() if p.model.dimension <= MOST_VARIABLES}
        for group in (PROBLEMS, MORE_PROBLEMS)
    )
    problems["truss"] = Problem("23 bars", truss_margin, TRUSS, TRUSS_PF)
    parts = {
        "accuracy": lambda: accuracy(problems),
        "more": lambda: accuracy(more),
        "systems": systems,
        "peer": lambda: beside_openturns(problems),
    }
    for name in sys.argv[1:] or parts:
        parts[name]()


if __name__ == "__main__":
    main()
