"""FORM beside OpenTURNS's on 26 public test problems, whose limit states are bare numpy.

Only the search is timed, as the models are built beforehand. Normal variables reach OpenTURNS as
one multivariate normal, with which it is quickest. A problem is left out if either finds no design
point, or if they find different ones. Times are medians of CPU time.
"""

import math
import time
from functools import partial

import numpy as np
import openturns as ot
from more_problems import MORE_PROBLEMS
from timing import median_times, report

import relib
from relib_book.simulation.benchmarks import PROBLEMS, Problem

FAMILIES = {
    relib.Normal: ot.Normal,
    relib.Lognormal: lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    relib.Gumbel: lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
    relib.Exponential: lambda mean, std: ot.Exponential(1 / mean),
    relib.Uniform: lambda mean, std: ot.Uniform(*(mean + math.sqrt(3) * std * np.array([-1, 1]))),
}
SAME_BETA = 1e-3


def ours(problem: Problem) -> tuple[float, int]:
    """The distance to the design point, and the calls."""
    result = relib.form(problem.g, problem.model)
    return abs(result.beta), result.calls


def joint_distribution(model: relib.Model) -> ot.Distribution:
    variables = model.variables.values()
    if all(isinstance(v, relib.Normal) for v in variables):
        return ot.Normal(model.means, model.stds)
    return ot.JointDistribution([FAMILIES[type(v)](v.mean, v.std) for v in variables])


def openturns(problem: Problem, joint: ot.Distribution) -> tuple[float, int]:
    names, sizes = problem.model.names, []

    def g(x: ot.Sample) -> np.ndarray:
        sizes.append(len(x))
        return problem.g(**dict(zip(names, np.asarray(x).T, strict=True)))[:, None]

    function = ot.PythonFunction(len(names), 1, func_sample=g)
    margin = ot.CompositeRandomVector(function, ot.RandomVector(joint))
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(joint.getMean())
    analysis = ot.FORM(solver, ot.ThresholdEvent(margin, ot.LessOrEqual(), 0))
    analysis.run()
    return analysis.getResult().getHasoferReliabilityIndex(), sum(sizes)


def main() -> None:
    ot.Log.Show(ot.Log.NONE)
    ot.TBB.SetThreadsNumber(1)
    print(f"{'':14}{'calls':>7}{'theirs':>7}{'ms':>7}{'theirs':>7}")
    ratios = []
    for name, problem in (PROBLEMS | MORE_PROBLEMS).items():
        ours_here = partial(ours, problem)
        theirs_here = partial(openturns, problem, joint_distribution(problem.model))
        try:
            (beta, calls), (their_beta, their_calls) = ours_here(), theirs_here()
        except (RuntimeError, TypeError):
            print(f"  {name:<12}left out: one of the two finds no design point")
            continue
        if abs(beta - their_beta) > SAME_BETA:
            print(f"  {name:<12}left out: β = {beta:.3f}, and theirs {their_beta:.3f}")
            continue
        own, theirs = median_times(ours_here, theirs_here, repeats=100, clock=time.process_time)
        print(f"  {name:<12}{calls:7}{their_calls:7}{1e3 * own:7.2f}{1e3 * theirs:7.2f}")
        ratios.append((calls / their_calls, theirs / own))
    calls, speed = np.median(ratios, axis=0)
    report(f"FORM, calls over OpenTURNS's, median of {len(ratios)}", calls, "times", most=1)
    report(f"FORM, speed over OpenTURNS, median of {len(ratios)}", speed, "times", least=1.5)


if __name__ == "__main__":
    main()
