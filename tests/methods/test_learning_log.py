import csv
import itertools
from concurrent.futures import ThreadPoolExecutor

import pytest
from problems import N

from relib import Lognormal, Model, ModelError, active_learning, in_parallel

MODEL = Model({"R": Lognormal(mean=300, std=30), "S": N(150, 30), "k": 1})

# Version 1 of the format, which every later release must open.
STORED = """R,S,k,g,u(R),u(S)
298.5111570629968,150.0,1.0,148.51115706299679,0.0,0.0
298.5111570629968,330.0,1.0,-31.48884293700319,0.0,6.0
"""


class Solver:
    """R − kS for one point. It counts its finished runs, and can crash once."""

    def __init__(self, crash_at=None, error=RuntimeError):
        self.started, self.finished = itertools.count(1), []
        self.crash_at, self.error = crash_at, error

    def __call__(self, R, S, k):
        if next(self.started) == self.crash_at:
            raise self.error("crashed")
        self.finished.append(R)
        return R - k * S


def run(g, log, model=MODEL, seed=1):
    return active_learning(g, model, seed=seed, log=log, vectorized=False)


def rows(log):
    with log.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.fixture(scope="module")
def whole(tmp_path_factory):
    log = tmp_path_factory.mktemp("whole") / "runs.csv"
    return run(Solver(), log), log.read_text()


@pytest.fixture
def log(tmp_path):
    return tmp_path / "runs.csv"


def test_the_log_is_a_plain_table_of_the_calls(whole, log):
    result, text = whole
    log.write_text(text)
    assert len(rows(log)) == result.calls
    assert all(float(row["g"]) == float(row["R"]) - float(row["S"]) for row in rows(log))
    assert result.pf == run(Solver(), None).pf


@pytest.mark.parametrize("error", [RuntimeError, KeyboardInterrupt])
@pytest.mark.parametrize("crash_at", [1, 3, 14])
def test_a_restart_loses_no_run_and_ends_as_if_unbroken(whole, log, crash_at, error):
    with pytest.raises(error):
        run(Solver(crash_at, error), log)
    assert len(rows(log)) == crash_at - 1
    result = run(again := Solver(), log)
    assert (result.pf, result.calls, log.read_text()) == (whole[0].pf, whole[0].calls, whole[1])
    assert len(again.finished) <= result.calls - (crash_at - 1) + 2


def test_a_restart_with_another_seed_uses_the_log_too(whole, log):
    log.write_text(whole[1])
    result = run(again := Solver(), log, seed=2)
    assert result.pf == pytest.approx(whole[0].pf, rel=0.04)
    assert len(again.finished) == result.calls - whole[0].calls + 2 < 15
    assert f"{whole[0].calls} of the calls came from the log" in result.notes[0]


@pytest.mark.parametrize("seed", [1, 2])
def test_a_restart_tries_an_undefined_point_again(whole, log, seed):
    with pytest.raises(ModelError, match="NaN"):
        run(lambda R, S, k: float("nan"), log)
    assert run(Solver(), log, seed=seed).pf == pytest.approx(whole[0].pf, rel=0.04)


def test_workers_log_their_runs_when_one_of_them_crashes(whole, log):
    solver = Solver(crash_at=5)
    with ThreadPoolExecutor(2) as pool:
        with pytest.raises(RuntimeError):
            run(in_parallel(solver, pool), log)
        assert len(rows(log)) == len(solver.finished) == 7
        assert run(in_parallel(Solver(), pool), log).pf == whole[0].pf


def test_processes_log_their_runs(whole, log):
    assert run(in_parallel(lambda R, S, k: R - k * S, 2), log).pf == whole[0].pf
    assert sorted(log.read_text().splitlines()) == sorted(whole[1].splitlines())


@pytest.mark.parametrize("cut", [2, 5, 12, 17, 30, 50, 70])
def test_a_half_written_last_line_does_no_harm(whole, log, cut):
    log.write_text(whole[1][:-cut])
    assert run(Solver(), log).pf == pytest.approx(whole[0].pf, rel=0.04)
    assert all(float(row["g"]) == float(row["R"]) - float(row["S"]) for row in rows(log))


@pytest.mark.parametrize("start", ["", "R,S,", STORED])
def test_a_stored_log_opens(whole, log, start):
    log.write_text(start)
    assert run(Solver(), log).pf == pytest.approx(whole[0].pf, rel=0.04)
    assert len(rows(log)) > 10
    assert (rows(log)[1]["S"] == "330.0") == (start == STORED)


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace(",", ";").replace(".", ",").encode(),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.rstrip().encode(),
        lambda text: text.replace("\n", ",\n").replace("-", "\N{MINUS SIGN}").encode(),
        lambda text: (text + ",,,,,\n\n").encode(),
    ],
)
def test_a_log_that_a_spreadsheet_has_saved_reads_the_same(whole, log, resave):
    log.write_bytes(resave(whole[1]))
    assert run(again := Solver(), log).pf == whole[0].pf
    assert len(again.finished) == 2


@pytest.mark.parametrize(
    ("g", "change", "cause"),
    [
        (lambda R, S, k: R - 1.01 * S, {}, "another limit state"),
        (lambda R, S, k: float("nan"), {}, "could not be checked"),
        (Solver(), {"S": N(150, 31)}, "other distributions"),
        (Solver(), {"k": 1.1}, "other distributions"),
        (Solver(), {"T": N(0, 1)}, "not of this model"),
    ],
)
def test_another_problems_log_is_refused_and_left_alone(whole, log, g, change, cause):
    log.write_text(whole[1])
    with pytest.raises(ModelError, match=cause):
        run(g, log, Model(MODEL.variables | MODEL.constants | change))
    assert log.read_text() == whole[1]


def test_a_file_that_is_no_log_or_cannot_be_written_costs_no_call(log):
    solver = Solver()
    log.write_text("my notes")
    for path in (log, log.parent, log.parent / "missing" / "runs.csv"):
        with pytest.raises(ModelError, match="the log"):
            run(solver, path)
    assert not solver.finished
    assert log.read_text() == "my notes"


def test_a_name_stays_text(log):
    model = Model({"=1+1": N(3, 1), 'a,"b"': N(0, 1), "σ": N(0, 1)})
    for _ in range(2):
        run(lambda **x: sum(x.values()), log, model)
    assert list(rows(log)[0])[:3] == ["'=1+1", 'a,"b"', "σ"]


@pytest.mark.parametrize("name", ["'a", " =a", "\t=a", "＝a"])
def test_a_log_is_resumed_whatever_a_name_begins_with(log, name):
    model = Model({name: N(3, 1)})
    first, again = (run(lambda **x: x[name], log, model) for _ in range(2))
    assert again.pf == pytest.approx(first.pf)
