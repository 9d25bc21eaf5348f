"""`in_parallel` on a slow limit state: with two processes, and through a local dask cluster."""

import time
from functools import partial

from dask.distributed import Client
from timing import median_times, report

import relib

MODEL = relib.Model({"R": relib.Normal(mean=4, std=1), "S": relib.Normal(mean=2, std=1)})
simulate = partial(relib.monte_carlo, model=MODEL, samples=300, seed=1)


def g(R: float, S: float) -> float:
    """Keeps the interpreter busy for 10 ms of CPU time."""
    done = time.thread_time() + 0.01
    while time.thread_time() < done:
        sum(range(1000))
    return R - S


def main() -> None:
    expected = simulate(g, vectorized=False)
    # For a real cluster, give Client its scheduler's address instead.
    with Client(n_workers=2, threads_per_worker=1, dashboard_address=None) as client:
        on_cluster = relib.in_parallel(g, client.get_executor())
        if simulate(on_cluster) != expected or simulate(relib.in_parallel(g, 2)) != expected:
            raise SystemExit("the workers changed the result")
        (cluster,) = median_times(lambda: simulate(on_cluster), repeats=3)
    alone, shared = median_times(
        lambda: simulate(g, vectorized=False),
        lambda: simulate(relib.in_parallel(g, 2)),
        repeats=3,
    )
    report("A 10 ms limit state, speed with two processes", alone / shared, "times", least=1.7)
    print(f"  through a local dask cluster of two: {alone / cluster:.2f} times")


if __name__ == "__main__":
    main()
