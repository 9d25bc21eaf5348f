"""A worker sees the limit state as the caller does now, and a broken pool mends itself."""

import importlib
import multiprocessing
import os
import random
import signal
import sys
import textwrap
import time
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import numpy as np
import pytest
from problems import N
from scipy.stats import norm

from relib import Model, form, in_parallel, monte_carlo

MODEL = Model({"R": N(25, 3), "S": N(10, 4)})
DOUBLED = 5 / np.hypot(3, 8)  # β of R − 2S


@pytest.fixture(scope="module", params=["own", "fork", "spawn"])
def workers(request):
    if request.param == "own":
        yield 2
    elif request.param not in multiprocessing.get_all_start_methods():
        pytest.skip(f"this system cannot {request.param}")
    else:
        with ProcessPoolExecutor(2, multiprocessing.get_context(request.param)) as pool:
            yield pool


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Writes a user's file, and imports it under a name that no other test has used."""
    monkeypatch.syspath_prepend(tmp_path)
    names = []

    def write(source):
        names.append(f"users_file_{time.time_ns()}")
        (tmp_path / f"{names[-1]}.py").write_text(textwrap.dedent(source))
        importlib.invalidate_caches()
        return importlib.import_module(names[-1])

    yield write
    for name in names:
        del sys.modules[name]


def test_a_setting_changed_in_an_imported_file(workers, write):
    inner = write("K = 1\nclass Load:\n    factor = 1")
    source = (
        "import {} as inner\nK = 1\ndef g(R, S): return R - K * inner.K * inner.Load.factor * S"
    )
    outer = write(source.format(inner.__name__))
    slow = in_parallel(outer.g, workers)
    for holder, name in ((outer, "K"), (inner, "K"), (inner.Load, "factor")):
        assert form(slow, MODEL).beta == pytest.approx(3)
        setattr(holder, name, 2)
        assert form(slow, MODEL).beta == pytest.approx(DOUBLED)
        setattr(holder, name, 1)


def test_the_folder_and_the_environment_follow(workers, tmp_path, monkeypatch):
    def g(R, S):
        with open("factor.txt") as file:
            return R - float(file.read()) * float(os.environ.get("LOAD_FACTOR", 1)) * S

    slow = in_parallel(g, workers)
    for factor, beta in ((2, DOUBLED), (1, 3)):
        (tmp_path / str(factor)).mkdir()
        (tmp_path / str(factor) / "factor.txt").write_text(str(factor))
        monkeypatch.chdir(tmp_path / str(factor))
        assert form(slow, MODEL).beta == pytest.approx(beta)
    monkeypatch.setenv("LOAD_FACTOR", "2")
    assert form(slow, MODEL).beta == pytest.approx(DOUBLED)


@pytest.mark.parametrize(
    "source",
    [
        "import threading\nlock = threading.Lock()\nK = 1\n"
        "def g(R, S):\n    with lock: return R - K * S",
        "import functools\nK = 1\n@functools.cache\ndef load(S): return K * S\n"
        "def g(R, S): return R - load(S)",
    ],
    ids=["lock", "cache"],
)
def test_a_file_that_cannot_travel_still_runs_and_a_stale_setting_is_named(write, source):
    module = write(source)
    slow = in_parallel(module.g, 2)
    assert form(slow, MODEL).beta == pytest.approx(3)
    module.K = 2
    with pytest.warns(RuntimeWarning, match=rf"{module.__name__}\.K has another value"):
        form(slow, MODEL)


DRAWS = {
    "Generator": lambda: np.random.default_rng(1).normal,
    "RandomState": lambda: np.random.RandomState(1).normal,
    "Random": lambda: random.Random(1).gauss,
    "global": lambda: lambda: np.random.normal(),  # noqa: NPY002
    "scipy": lambda: norm().rvs,
}


@pytest.mark.parametrize("kind", DRAWS)
def test_no_random_draw_inside_g_is_repeated(workers, kind):
    draw = DRAWS[kind]()
    draw()  # some generators now hold back a second normal number
    slow = in_parallel(lambda R: R + draw(), workers)
    assert len(np.unique([slow(R=np.zeros(20)) for _ in range(2)])) == 40


def test_a_seeded_noisy_g_gives_the_right_answer_with_any_workers():
    def noisy():
        rng = np.random.default_rng(1)
        return lambda R, S: R - S - 5 * rng.normal()

    two, one = (monte_carlo(in_parallel(noisy(), n), MODEL, samples=30_000, seed=2) for n in (2, 1))
    assert two == one
    assert two.pf == pytest.approx(norm.sf(15 / 50**0.5), rel=4 * two.cov)


def test_a_generator_that_g_does_not_draw_from_is_left_alone():
    rng = np.random.default_rng(1)
    form(in_parallel(lambda R, S: R - S if rng else 0, 2), MODEL)
    assert rng.random() == np.random.default_rng(1).random()


@pytest.mark.parametrize("sign", [signal.SIGINT, signal.SIGTERM])
def test_the_next_call_works_after_idle_workers_are_stopped(sign):
    for pid in set(in_parallel(lambda R: os.getpid(), 2)(R=np.zeros(50)).tolist()):
        os.kill(pid, sign)
    assert form(in_parallel(lambda R, S: R - S, 2), MODEL).beta == pytest.approx(3)


def test_a_g_that_crashes_says_so_and_does_not_spoil_the_next():
    with pytest.raises(BrokenProcessPool) as caught:
        form(in_parallel(lambda R: os._exit(1), 1), MODEL)
    assert "g may crash" in caught.value.__notes__[0]
    assert form(in_parallel(lambda R, S: R - S, 1), MODEL).beta == pytest.approx(3)
