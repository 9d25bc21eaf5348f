"""relib beside OpenTURNS and Pystra on the retaining wall, with model set-up included.

All three call the same Python limit state on whole batches. Times are medians of CPU time.
"""

import time
import tracemalloc
from collections.abc import Callable
from functools import partial

import numpy as np
import openturns as ot
import pystra
from timing import median_times, report

import relib
from relib_book.wall import source as wall
from relib_book.wall.mechanics import sliding_margin

MODEL = wall.model()
MEANS, STDS = MODEL.means, MODEL.stds
CORRELATION = MODEL.covariance / np.outer(STDS, STDS)
np.fill_diagonal(CORRELATION, 1)
cpu_times = partial(median_times, clock=time.process_time)


def g(
    gamma_c: np.ndarray, gamma_s: np.ndarray, q: np.ndarray, phi: np.ndarray, delta: np.ndarray
) -> np.ndarray:
    return np.asarray(sliding_margin(wall.WALL, gamma_c, gamma_s, q, phi, delta))


def openturns_event(g: Callable[..., np.ndarray] = g) -> ot.ThresholdEvent:
    distribution = ot.Normal(MEANS, STDS, ot.CorrelationMatrix(CORRELATION.tolist()))
    function = ot.PythonFunction(5, 1, func_sample=lambda x: g(*np.asarray(x).T)[:, None])
    margin = ot.CompositeRandomVector(function, ot.RandomVector(distribution))
    return ot.ThresholdEvent(margin, ot.LessOrEqual(), 0)


def openturns_form(g: Callable[..., np.ndarray] = g) -> float:
    solver = ot.AbdoRackwitz()
    solver.setStartingPoint(MEANS)
    analysis = ot.FORM(solver, openturns_event(g))
    analysis.run()
    return analysis.getResult().getEventProbability()


def openturns_simulate(algorithm: ot.EventSimulation, samples: int) -> float:
    algorithm.setBlockSize(10**4)
    algorithm.setMaximumOuterSampling(samples // 10**4)
    algorithm.setMaximumCoefficientOfVariation(0)
    algorithm.run()
    return algorithm.getResult().getProbabilityEstimate()


def openturns_monte_carlo() -> float:
    return openturns_simulate(
        ot.ProbabilitySimulationAlgorithm(openturns_event(), ot.MonteCarloExperiment()), 10**6
    )


def openturns_subset() -> float:
    algorithm = ot.SubsetSampling(openturns_event())
    algorithm.setConditionalProbability(0.1)
    return openturns_simulate(algorithm, 10**4)


def pystra_form() -> float:
    model = pystra.StochasticModel()
    for name, mean, std in zip(MODEL.names, MEANS, STDS, strict=True):
        model.addVariable(pystra.Normal(name, mean, std))
    model.setCorrelation(pystra.CorrelationMatrix(CORRELATION))
    options = pystra.AnalysisOptions()
    options.setPrintOutput(False)
    analysis = pystra.Form(model, pystra.LimitState(g), options)
    analysis.run()
    return float(np.ravel(analysis.getFailure())[0])


def bare_numpy() -> float:
    rng, factor, failures = np.random.default_rng(1), np.linalg.cholesky(MODEL.covariance), 0
    for _ in range(100):
        failures += np.count_nonzero(
            g(*(MEANS[:, None] + factor @ rng.standard_normal((5, 10**4)))) <= 0
        )
    return failures / 10**6


def ours_form() -> float:
    return relib.form(g, wall.model()).pf


def ours_monte_carlo(samples: int = 10**6) -> float:
    return relib.monte_carlo(g, wall.model(), samples=samples, seed=1).pf


def ours_subset(samples: int = 10**4) -> float:
    return relib.subset_simulation(g, wall.model(), samples=samples, seed=1).pf


def openturns_form_calls() -> int:
    sizes = []
    openturns_form(lambda *x: sizes.append(len(x[0])) or g(*x))
    return sum(sizes)


def peak_memory(samples: int) -> float:
    tracemalloc.start()
    ours_monte_carlo(samples)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def race(*works: Callable[[], float], repeats: int = 7) -> list[float]:
    """Each work's time over the first one's, once all have given about the same answer."""
    answers, times = [work() for work in works], cpu_times(*works, repeats=repeats)
    for work, pf, seconds in zip(works, answers, times, strict=True):
        print(f"  {work.__name__:<24}pf {pf:.3e} {1e3 * seconds:10.2f} ms")
    if not np.allclose(answers, 5.23e-4, rtol=0.3, atol=0):
        raise SystemExit("the answers disagree, so the times cannot be compared")
    return [seconds / times[0] for seconds in times[1:]]


def main() -> None:
    ot.Log.Show(ot.Log.ERROR)
    print(f"OpenTURNS {ot.__version__}, Pystra {pystra.__version__}, numpy {np.__version__}")
    # In pairs: with Pystra's long run in between, OpenTURNS slows down more than relib does.
    (openturns,) = race(ours_form, openturns_form, repeats=1000)
    (other,) = race(ours_form, pystra_form, repeats=300)
    report("FORM, speed over OpenTURNS", openturns, "times", least=1.5)
    report("FORM, speed over Pystra", other, "times", least=15)
    report("FORM, calls", relib.form(g, MODEL).calls, "calls", most=openturns_form_calls())
    openturns, other = race(ours_monte_carlo, openturns_monte_carlo, bare_numpy)
    report("Monte Carlo, speed over OpenTURNS", openturns, "times", least=4)
    report("Monte Carlo, time over a bare numpy loop", 1 / other, "times", most=1.3)
    (openturns,) = race(ours_subset, openturns_subset, repeats=41)
    report("Subset simulation, speed over OpenTURNS", openturns, "times", least=4)

    small, large = cpu_times(ours_monte_carlo, lambda: ours_monte_carlo(10**7))
    report("Monte Carlo, time for ten times the samples", large / small, "times", most=11)
    small, large = cpu_times(ours_subset, lambda: ours_subset(10**5), repeats=15)
    report("Subset simulation, time for ten times the samples", large / small, "times", most=11)
    print(f"  peak memory at 1e6 samples: {peak_memory(10**6):.2f} MB")
    report("Monte Carlo, peak memory at 1e8 samples", peak_memory(10**8), "MB", most=300)


if __name__ == "__main__":
    main()
