import math
import multiprocessing
import os
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest
from problems import N

import relib
from relib import Model, ModelError, form, in_parallel, monte_carlo

MODEL = Model({"R": N(4, 1), "S": N(2, 0.5), "n": 2})


def from_a_notebook(source):
    """A function that, like one in a notebook, no other process can import."""
    cell = {"__name__": "__main__", "math": math, "os": os}
    exec(source, cell)
    return cell["g"]


MARGIN = (
    "def margin(R, S): return R - max(S, 1)\ndef g(R, S, n): return margin(R, S) * len(range(n))"
)


@pytest.mark.parametrize(
    "method",
    [
        form,
        relib.sorm,
        partial(monte_carlo, samples=500, seed=1),
        partial(relib.importance_sampling, samples=500, seed=1),
        partial(relib.subset_simulation, samples=200, seed=1),
        partial(relib.analyse, max_calls=1000, seed=1),
    ],
)
def test_any_workers_give_the_serial_result(method):
    g = from_a_notebook(MARGIN)
    expected = method(g, MODEL, vectorized=False).to_dict()
    with ThreadPoolExecutor(3) as threads:
        for workers in (1, 2, threads):
            assert method(in_parallel(g, workers), MODEL).to_dict() == expected


def test_spawned_processes_run_a_notebooks_function_and_return_its_exception():
    raises = "def g(R):\n    if R > 5: raise KeyError('mesh')\n    return R"
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        result = form(in_parallel(from_a_notebook(MARGIN), pool), MODEL)
        assert result.beta == pytest.approx(2 / math.hypot(1, 0.5))
        assert (
            in_parallel(from_a_notebook("def g(R): return os.getpid()"), pool)(R=1) != os.getpid()
        )
        with pytest.raises(KeyError, match=r"at R = [567]\.\d+"):
            monte_carlo(in_parallel(from_a_notebook(raises), pool), MODEL, samples=100, seed=1)


def test_an_exception_is_not_blamed_on_arrays():
    g = from_a_notebook("def g(R): raise ValueError('singular')")
    with pytest.raises(ValueError, match=r"^singular \(at R = 4\.0\)"):
        form(in_parallel(g, 1), MODEL)


def test_form_still_backs_out_of_an_undefined_region():
    slow = in_parallel(lambda R: math.sqrt(R) - 0.1, 2)
    assert form(slow, MODEL).beta == pytest.approx(3.99)


def test_what_cannot_be_sent_is_named():
    lock = threading.Lock()
    with pytest.raises(ModelError, match="ThreadPoolExecutor"):
        form(in_parallel(lambda R: R + lock.locked(), 2), MODEL)


@pytest.mark.parametrize("workers", [0, 1.5, "two", None])
def test_bad_workers_are_named(workers):
    with pytest.raises(ModelError, match="workers"):
        in_parallel(abs, workers)
