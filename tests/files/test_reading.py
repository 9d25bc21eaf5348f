import importlib
import os
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relib import ModelError
from relib.files import text as text_module
from relib.seismic import read_record, record_spectrum

VALUES = np.array([0.0, 1.25, -2.5, 0.0625, 3.75, -0.5, 1.0, -1.5] * 3)
G = 9.80665


def columns(separator=",", decimal=".", dt=0.02):
    return (
        "".join(f"{i * dt:g}\0{a:g}\n" for i, a in enumerate(VALUES))
        .replace(".", decimal)
        .replace("\0", separator)
    )


def at2(counts="NPTS=     24, DT=   .0200 SEC, 0 POLE @ 13.9 HZ", width=15):
    rows = ["".join(f"{a:{width}.6E}" for a in row) for row in VALUES.reshape(-1, 4)]
    return "\n".join(
        [
            "PEER RECORD",
            "A made-up event, 1999",
            "ACCELERATION TIME SERIES IN UNITS OF G",
            counts,
            *rows,
            "",
        ]
    )


def knet():
    counts = np.tile([-100, 300], 25)
    rows = ["".join(f"{c:8d} " for c in counts[i : i + 8]) for i in range(0, 50, 8)]
    header = [
        "Origin Time       2000/01/01",
        "Station Code      XXX001",
        "Sampling Freq(Hz) 50Hz",
        "Duration Time(s)  1",
        "Scale Factor      3920(gal)/7840",
        "Memo.",
    ]
    return "\n".join([*header, *rows, ""])


ONE_COLUMN = "".join(f"{a:g}\n" for a in VALUES)


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    style=st.sampled_from(
        [
            (",", "."),
            (", ", "."),
            (";", ","),
            (";", "."),
            ("\t", ","),
            ("\t", "."),
            ("  ", ","),
            (" ", "."),
        ]
    ),
    title=st.sampled_from(
        ["", "# 地震 記録\n", "1940\nEl Centro, peak 0.32 g\n\n", "% 南北\n;;\n"]
    ),
    unit=st.sampled_from(
        [("G", G), ("Gal", 0.01), ("CM/S2", 0.01), ("m/s^2", 1), ("cm/sec/sec", 0.01)]
    ),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "gb18030"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
)
def test_a_table_reads_the_same_however_it_was_saved(read, style, title, unit, encoding, newline):
    text = f"{title}Time (s){style[0]}Acc ({unit[0]})\n{columns(*style)}{style[0]}\n"
    record = read(text.replace("\n", newline), encoding)
    assert record.dt == 0.02
    assert record.acceleration == pytest.approx(VALUES * unit[1])


@pytest.mark.parametrize(
    ("text", "encoding", "given", "scale"),
    [
        (at2(), "ascii", {}, G),
        (at2("  24    0.0200    NPTS, DT"), "utf-16", {}, G),
        (at2(width=13), "ascii", {"dt": 0.02, "units": "G"}, G),
        ("時刻(秒),加速度（ガル）\n" + columns(), "cp932", {}, 0.01),
        ("ノート\n時刻,加速度(ｇａｌ)\n" + columns(), "euc_jp", {}, 0.01),
        ("# 지진\n시간,가속도(g)\n" + columns(), "cp949", {}, G),
        ("Séisme\nt;a [m/s²]\n" + columns(";", ","), "cp1252", {}, 1),
        ("time_ms,acc_g\n" + columns(dt=20), "ascii", {}, G),
        ('"t","a (gal)"\n"' + columns('","', ",").replace("\n", '"\n"'), "ascii", {}, 0.01),
        ("# dt = 0.02 s, units: gal\n" + ONE_COLUMN, "ascii", {}, 0.01),
        (
            "Sampling rate: 50 Hz\nacceleration in g\n" + ONE_COLUMN.replace("-", "−"),
            "utf-8",
            {},
            G,
        ),
        (ONE_COLUMN.replace(".", ","), "ascii", {"dt": 0.02, "units": "m/s2"}, 1),
        (columns(dt=1), "ascii", {"dt": 0.02, "units": "gal"}, 0.01),
        (
            "acc (g),time\n" + "".join(f"{a},{0.02 * i:g}\n" for i, a in enumerate(VALUES)),
            "ascii",
            {},
            G,
        ),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 9 else "",
)
def test_formats(read, text, encoding, given, scale):
    record = read(text, encoding, **given)
    assert record.dt == 0.02
    assert record.acceleration == pytest.approx(VALUES * scale)


def test_knet_is_scaled_and_loses_its_mean(read):
    record = read(knet())
    assert record.dt == 0.02
    assert record.acceleration == pytest.approx(np.tile([-1, 1], 25))


def test_times_rounded_in_print(read):
    text = "".join(f"{i / 256:.3f} 1\n" for i in range(2000))
    assert read(text, units="g").dt == pytest.approx(1 / 256, rel=1e-4)


TABLE = "t,a (g)\n" + columns()


@pytest.mark.parametrize(
    ("text", "given", "cause"),
    [
        (columns(), {}, "pass units"),
        ("peak 0.32 g at station G\n" + columns(), {}, "pass units"),
        ("t,a (g/10)\n" + columns(), {}, "pass units"),
        ("units: g\nt,v (cm/s)\n" + columns(), {}, "not in g"),
        (ONE_COLUMN, {"units": "g"}, "pass dt"),
        (columns(dt=10), {"units": "g"}, "pass dt"),
        (TABLE, {"units": "gal"}, "contradicts"),
        (TABLE, {"dt": 0.01}, "contradicts"),
        (TABLE, {"units": "furlong"}, "furlong"),
        (TABLE.replace("0.06,0.0625\n", ""), {}, "line 5.*gap"),
        (TABLE.replace("0.06,", "0.065,"), {}, "line 5.*uneven"),
        (TABLE.replace("0.06,0.0625", "0.06,"), {}, "line 5.*missing"),
        (TABLE.replace("0.06,0.0625", "0.06,nan"), {}, "line 5.*'nan'"),
        (TABLE.replace("\n0,0\n", "\n0,oops\n"), {}, "line 2.*'oops'"),
        (TABLE.replace("\n0,0\n", "\nn/a,0\n"), {}, "line 2"),
        (ONE_COLUMN.replace("3.75", "#N/A"), {"dt": 0.02, "units": "g"}, "line 5"),
        ("0,1,2\n1,1,2.5\n", {}, "3 columns"),
        ("0,5\n1,25\n2,75\n3,5\n", {"dt": 0.02, "units": "g"}, "one number or two"),
        (at2()[:-62], {}, "promises 24 points.*20.*line 9"),
        (at2()[:-2], {}, "cut short inside"),
        (at2().replace("ACCELERATION", "VELOCITY"), {}, "velocity"),
        (knet()[:-19], {}, "promises 50"),
        (knet()[:-3], {}, "cut short inside"),
        ("", {}, "no row of numbers"),
        ("PK\x03\x04", {}, "not a text file"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_what_is_ambiguous_or_damaged_is_refused(read, text, given, cause):
    with pytest.raises(ModelError, match=cause):
        read(text, **given)


def test_a_huge_or_missing_file(tmp_path):
    with pytest.raises(ModelError, match="none.txt: cannot be read"):
        read_record(tmp_path / "none.txt")
    with open(tmp_path / "huge.txt", "wb") as file:
        file.truncate(10**8 + 1)
    with pytest.raises(ModelError, match="100 MB"):
        read_record(tmp_path / "huge.txt")


def test_the_command_prints_the_spectrum(tmp_path):
    path = tmp_path / "a,=b.AT2"
    path.write_text(at2())
    lines = subprocess.check_output(
        [sys.executable, "-m", "relib.seismic", path], text=True
    ).splitlines()
    assert "," not in lines[0]
    assert np.loadtxt(lines, delimiter=",")[:, 1] == pytest.approx(
        record_spectrum(read_record(path)).density, rel=1e-3
    )


def test_the_command_takes_a_column_or_wrapped_rows_and_survives_a_closed_pipe(tmp_path):
    path = tmp_path / "record.txt"
    path.write_text("".join(f"{a} {2 * a}\n" for a in VALUES))
    command = [sys.executable, "-m", "relib.seismic", path, "--dt", "0.02", "--units", "m/s2"]
    assert "24 points; dt 0.02 s; peak 7.5 " in subprocess.check_output(
        [*command, "--column", "2"], text=True
    )
    read_end, write_end = os.pipe()
    os.close(read_end)
    closed = subprocess.run([*command, "--wrapped"], stdout=write_end, stderr=subprocess.PIPE)
    os.close(write_end)
    assert (closed.returncode, closed.stderr) == (0, b"")


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    block=st.integers(60, 120),
    encoding=st.sampled_from(["utf-8", "utf-16", "cp932"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n"]),
)
def test_the_edges_of_blocks_do_not_show(read, monkeypatch, block, encoding, newline):
    monkeypatch.setattr(text_module, "BLOCK", block)
    table = ("# 南北\n" * 20 + "時刻,加速度(gal)\n" + columns()).replace("\n", newline)
    assert read(table, encoding).acceleration == pytest.approx(VALUES / 100)
    with pytest.raises(ModelError, match="line 42: the time goes"):
        read(table.replace("0.4,", "0.41,"), encoding)
    one_line = " ".join(map(str, np.tile(VALUES, 5)))
    record = read(one_line, encoding, dt=1, units="m/s2", wrapped=True)
    assert record.acceleration == pytest.approx(np.tile(VALUES, 5))


def test_memory_is_little_more_than_the_file_and_its_values(read, monkeypatch):
    monkeypatch.setattr(text_module, "BLOCK", 4096)
    monkeypatch.setattr("relib.files.records.reading.MAX_BYTES", 10**6)
    text = "1\n0\n" * 100_000
    tracemalloc.start()
    record = read(text, dt=0.01, units="g")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(record.acceleration) == 200_000
    assert peak < 8 * len(text)


@pytest.mark.parametrize("piece", ["acc ", "sample ", "1", "dt (", " ", "(", "x"])
def test_a_very_long_title(read, piece):
    record = read(f"Title {piece * (300_000 // len(piece))}. Units: gal\n{columns()}")
    assert record.acceleration == pytest.approx(VALUES / 100)


def test_the_released_path_of_the_reader():
    old = importlib.import_module("relib.seismic.records")
    assert old.read_record is read_record
    assert importlib.import_module("relib.seismic.records.record").Record is old.Record
