"""Numbers that could pass for acceleration: offsets, bare headers, second times and spectra."""

import subprocess
import sys
from itertools import permutations

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relib import ModelError
from relib.seismic import read_record

WAVE = (12 * np.sin(0.7 * np.arange(1, 51))).round(2)  # gal, at 0.02 s
BARE = "".join(f"{a / 100:.5f}\n" for a in WAVE)


def table(titles, row):
    rows = (row.format(i=i, t=0.02 * i, ms=20 * i, a=a, b=2 * a) for i, a in enumerate(WAVE))
    return "\n".join([titles, *rows, ""])


def knet_csv(channels, duration=1):
    """Channel k, counted from 1, is k times the wave about an offset of 10 k."""
    factors = range(1, len(channels) + 1)
    titles = ",".join(f"{channel}(gal)" for channel in channels)
    offsets = ",".join(f"{10 * k:.2f}" for k in factors)
    rows = (
        f"2030/05/06 07:08:{0.02 * i:05.2f},{0.02 * i:.2f},"
        + ",".join(f"{k * (a + 10):.2f}" for k in factors)
        for i, a in enumerate(WAVE)
    )
    header = (
        "#K-NET CSV\n#Event\n#OriginTime,Magnitude\n#2030/05/06 07:08:00,5.0\n#Record\n"
        f"#SamplingFrequency(Hz)\n#50\n#DurationTime(s)\n#{duration}\n#Offset\n#{titles}\n"
        f"#{offsets}\n#Time,RelativeTime(s),{titles}"
    )
    return "\n".join([header, *rows, ""])


KNET, KIKNET = knet_csv(["N-S", "E-W", "U-D"]), knet_csv("123456")
SAVED = {
    "as downloaded": lambda text: text,
    "padded": lambda text: text.replace("\n", ",,\r\n"),
    "decimal commas": lambda text: text.replace(",", ";").replace(".", ","),
    "tabs": lambda text: text.replace(",", "\t"),
    "quoted": lambda text: '"' + text.replace(",", '","').replace("\n", '"\n"')[:-1],
    "the clock renamed": lambda text: text.replace("#Time,", "when,"),
    "the clock cut to minutes": lambda text: text.replace("2030/05/06 07:08:0", "08:0"),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize(
    ("text", "column", "factor"),
    [(KNET, "NS", 1), (KNET, 5, 3), (KIKNET, "4(gal)", 4), (KIKNET, "title 6", 6), (KIKNET, 2, 2)],
    ids=["NS", "position", "full title", "title", "where the position is a time"],
)
def test_knet_csv_loses_its_stated_offset(read, saved, text, column, factor):
    record = read(SAVED[saved](text), column=column)
    assert record.dt == 0.02
    assert record.acceleration == pytest.approx(factor * WAVE / 100)


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        (knet_csv(["N-S", "E-W", "U-D"], 60), "NS", "promises 3000 points.* 50 .*cut short"),
        (KNET.replace("#10.00,", "#"), "NS", "no usable 'Offset'"),
        (KNET.replace("#50\n", "#0\n"), "NS", "no usable 'SamplingFrequency"),
        (KNET, None, r"one of 'N-S\(gal\)', 'E-W"),
        (KNET, 2, "column 2 .* is the time"),
        (KIKNET, 4, "ambiguous"),
    ],
    ids=["cut", "offset", "rate", "no column", "time", "ambiguous"],
)
def test_knet_csv_is_checked(read, text, column, cause):
    with pytest.raises(ModelError, match=cause):
        read(text, column=column)


@pytest.mark.parametrize("wrapped", [False, True])
@pytest.mark.parametrize(
    "header", [*permutations(["1.0", "0.02", "50"]), ("0.11999", "1.0", "0.02", "50")], ids=" ".join
)
def test_a_header_of_bare_numbers(read, header, wrapped):
    with pytest.raises(ModelError, match="header"):
        read("\n".join(["Quarry", *header, BARE]), dt=0.02, units="g", wrapped=wrapped)


@pytest.mark.parametrize("header", ["1.0\n0.02", "1.0", "80.0\n0.02\n4000", "0.02\n1\n50.000"])
def test_a_bare_header_with_no_count_or_a_wrong_one(read, header):
    with pytest.raises(ModelError, match="may be a header"):
        read(f"{header}\n{BARE}", dt=0.02, units="g")


def test_a_bare_header_as_wide_as_the_components(read):
    with pytest.raises(ModelError, match="line 1: 50 may be a header"):
        read(table("1.0 0.02 50", "{a:.2f} {b:.2f} {a:.2f}"), dt=0.02, units="gal", column=3)


@settings(max_examples=100, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(seed=st.integers(0, 10**6), size=st.sampled_from([0.1, 3, 300]), digits=st.integers(3, 6))
def test_plain_samples_are_not_taken_for_a_header(read, seed, size, digits):
    values = np.random.default_rng(seed).normal(0, size, 200).round(digits)
    record = read("".join(f"{a:.{digits}f}\n" for a in values), dt=0.01, units="m/s2")
    assert record.acceleration == pytest.approx(values)


@pytest.mark.parametrize("titles", ["time (s),1 (gal),2 (gal)", "time (s),1,2"])
def test_a_number_that_is_both_a_title_and_a_position(read, titles):
    text = table(titles, "{t:.2f},{a},{b}")
    for column in (2, "2"):
        with pytest.raises(ModelError, match='ambiguous.*"title 2" or "position 2"'):
            read(text, column=column, units="gal")
    for column, factor in [("title 2", 2), ("position 2", 1), (3, 2), ("3", 2), (1, 1), ("1", 1)]:
        record = read(text, column=column, units="gal")
        assert record.acceleration == pytest.approx(factor * WAVE / 100)


@pytest.mark.parametrize(
    ("titles", "row", "time"),
    [
        ("clock,time (s),NS,EW", "10:20:{t:05.2f},{t:.2f},{a},{b}", 2),
        ("clock,since trigger,NS,EW", "10:20:{t:05.2f},{t:.2f},{a},{b}", 2),
        ("time (s),time (ms),NS,EW", "{t:.2f},{ms},{a},{b}", 2),
        ("time,NS,time,EW", "{t:.2f},{a},{t:.2f},{b}", 3),
    ],
)
def test_a_second_time_is_neither_offered_nor_read(read, titles, row, time):
    with pytest.raises(ModelError, match="one of 'NS', 'EW', or"):
        read(table(titles, row), units="gal")
    with pytest.raises(ModelError, match=f"column {time} .*is the time"):
        read(table(titles, row), units="gal", column=time)
    assert read(table(titles, row), units="gal", column="EW").peak == max(abs(WAVE)) / 50


def test_a_spoilt_first_row_with_a_clock_is_no_title(read):
    text = table("clock,acc (gal)", "10:20:{t:05.2f},{a}").replace(f",{WAVE[0]}", ",oops", 1)
    with pytest.raises(ModelError, match="line 2.*'oops'"):
        read(text)


def test_the_commands_own_spectrum_is_no_record(read, tmp_path):
    read(BARE, dt=0.02, units="g")
    command = ["-m", "relib.seismic", tmp_path / "record.txt", "--dt", "0.02", "--units", "g"]
    (tmp_path / "out.csv").write_bytes(subprocess.check_output([sys.executable, *command]))
    with pytest.raises(ModelError, match="a spectrum"):
        read_record(tmp_path / "out.csv", units="m/s2")


@pytest.mark.parametrize("titles", ["f (Hz),level (dB)", "w [rad/s],S", "f_hz,amplitude"])
def test_a_table_against_frequency_is_no_record(read, titles):
    with pytest.raises(ModelError, match="a spectrum"):
        read(table(titles, "{t:.2f},{a}"), units="m/s2")
