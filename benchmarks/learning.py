"""`active_learning` on the public test problems, and beside OpenTURNS's active learning.

The peer gets the same first design and kernel, and stops by the usual rule, U ≥ 2. It takes minutes
for a run, so it has one seed and few variables. Plain Monte Carlo limits it to a pf over 1e-3.
"""

import sys
import time

import numpy as np
import openturns as ot
import openturns.experimental as experimental
from timing import report

import relib
from relib.methods.adaptive.learning import EXTRA_POINTS, START_SCATTER
from relib_book.simulation.benchmarks import PROBLEMS, Problem
from relib_book.surrogates.examples import TRUSS, truss_margin

SEEDS, MAX_CALLS, MOST_VARIABLES = 20, 150, 10
PEER_SEEDS, PEER_SAMPLES, PEER_LEAST_PF, PEER_VARIABLES = 1, 100_000, 1e-3, 3
TRUSS_PF = 1.515e-3  # by long importance sampling, to 0.2 %


def ours(problem: Problem, seed: int, **options: None) -> tuple[float, int, float, bool]:
    """The relative error, the calls, the processor time in s, and whether the interval held."""
    started = time.process_time()
    run = relib.active_learning(problem.g, problem.model, max_calls=MAX_CALLS, seed=seed, **options)
    held = run.interval[0] <= problem.pf <= run.interval[1]
    return abs(run.pf / problem.pf - 1), run.calls, time.process_time() - started, held


def peer(problem: Problem, seed: int) -> tuple[float, int, float]:
    """The relative error, the calls and the processor time in s."""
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
    simulation = ot.ProbabilitySimulationAlgorithm(event, ot.MonteCarloExperiment())
    criterion = experimental.ActiveLearningUFunction(0, 2)
    algorithm = experimental.ActiveLearningReliabilityAlgorithm(fitter, simulation, criterion)
    algorithm.setConvergenceCriterion(algorithm.ACTIVE_LEARNING)
    algorithm.setMaximumIterations(MAX_CALLS - len(design))
    algorithm.setSimulationAlgorithmSeed(seed)
    algorithm.setBlockSize(PEER_SAMPLES)
    algorithm.setMaximumOuterSampling(1)
    algorithm.run()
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


def beside_openturns(problems: dict[str, Problem]) -> None:
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.SetThreadsNumber(1)
    print(f"{'':14}{'relib: error, calls, s':>24}{'OpenTURNS':>24}")
    rows = []
    for name, problem in problems.items():
        if problem.pf > PEER_LEAST_PF and problem.model.dimension <= PEER_VARIABLES:
            runs = [(*ours(problem, s)[:3], *peer(problem, s)) for s in range(PEER_SEEDS)]
            rows.append(np.median(runs, axis=0))
            print(f"  {name:<12}" + ("{:8.3f}{:8.0f}{:8.1f}" * 2).format(*rows[-1]), flush=True)
    table = np.array(rows)
    report("Median error, over OpenTURNS's", np.divide(*np.median(table[:, ::3], 0)), "", most=1)
    report("Calls over OpenTURNS's, median", np.median(table[:, 1] / table[:, 4]), "", most=0.5)
    report("Time over OpenTURNS's, median", np.median(table[:, 2] / table[:, 5]), "", most=0.1)


def main() -> None:
    """Both parts, or those named: `accuracy` and `peer`."""
    problems = {k: p for k, p in PROBLEMS.items() if p.model.dimension <= MOST_VARIABLES}
    problems["truss"] = Problem("23 bars", truss_margin, TRUSS, TRUSS_PF)
    for part in sys.argv[1:] or ("accuracy", "peer"):
        {"accuracy": accuracy, "peer": beside_openturns}[part](problems)


if __name__ == "__main__":
    main()
