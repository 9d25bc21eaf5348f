"""FORM beside OpenTURNS's on the public test problems, whose limit states are bare numpy.

Each library builds its model inside the timed part. A problem is left out if either finds no design
point, or if they find different ones. Times are medians of CPU time.
"""

import time
from functools import partial

import numpy as np
import openturns as ot
from timing import median_times, report

import relib
from relib.probability import Variable
from relib_book.simulation.benchmarks import PROBLEMS, Problem

FAMILIES = {
    relib.Normal: ot.Normal,
    relib.Lognormal: lambda mean, std: ot.LogNormalMuSigma(mean, std).getDistribution(),
    relib.Gumbel: lambda mean, std: ot.GumbelMuSigma(mean, std).getDistribution(),
    relib.Exponential: lambda mean, std: ot.Exponential(1 / mean),
}
SAME_BETA = 1e-3


def remade(variable: Variable) -> Variable:
    spread = {} if isinstance(variable, relib.Exponential) else {"std": variable.std}
    return type(variable)(mean=variable.mean, **spread)


def ours(problem: Problem) -> tuple[float, int]:
    """β, and the calls."""
    model = relib.Model({name: remade(v) for name, v in problem.model.variables.items()})
    result = relib.form(problem.g, model)
    return result.beta, result.calls


def openturns(problem: Problem) -> tuple[float, int]:
    model, sizes = problem.model, []

    def g(x: ot.Sample) -> np.ndarray:
        sizes.append(len(x))
        return problem.g(**dict(zip(model.names, np.asarray(x).T, strict=True)))[:, None]

    joint = ot.JointDistribution(
        [FAMILIES[type(v)](v.mean, v.std) for v in model.variables.values()]
    )
    function = ot.PythonFunction(model.dimension, 1, func_sample=g)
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
    for name, problem in PROBLEMS.items():
        try:
            (beta, calls), (their_beta, their_calls) = ours(problem), openturns(problem)
        except (RuntimeError, TypeError):
            print(f"  {name:<12}left out: one of the two finds no design point")
            continue
        if abs(beta - their_beta) > SAME_BETA:
            print(f"  {name:<12}left out: β = {beta:.3f}, and theirs {their_beta:.3f}")
            continue
        works = partial(ours, problem), partial(openturns, problem)
        own, theirs = median_times(*works, repeats=100, clock=time.process_time)
        print(f"  {name:<12}{calls:7}{their_calls:7}{1e3 * own:7.2f}{1e3 * theirs:7.2f}")
        ratios.append((calls / their_calls, theirs / own))
    calls, speed = np.median(ratios, axis=0)
    report("FORM, calls over OpenTURNS's, median problem", calls, "times", most=1)
    report("FORM, speed over OpenTURNS, median problem", speed, "times", least=1.5)


if __name__ == "__main__":
    main()
