"""Plain tables: what is plainly stated is taken, and nothing else."""

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from relib import ModelError

GAL = np.array([4.968, 21.87, -37.818, 113.67, -178.911, 61.893, 152.145, -63.297] * 4)
BOTH = {"dt": 0.02, "units": "gal"}


def table(form):
    return "".join(form.format(i=i, t=0.02 * i, a=a, b=-a / 2) + "\n" for i, a in enumerate(GAL))


BARE, TIMED = table("{a}"), table("{t:.2f},{a}")
WRAPPED = "".join("".join(f"{a:12.5E}" for a in GAL[i : i + 5]) + "\n" for i in range(0, 32, 5))
PAIRS = "".join(f"{0.02 * i:.2f} {a}" + " \n"[i % 2] for i, a in enumerate(GAL))
POSITIVE = TIMED.replace("-", "")


def check(record):
    assert record.dt == pytest.approx(0.02)
    assert record.acceleration == pytest.approx(GAL / 100)


@pytest.mark.parametrize(
    "line",
    [
        "dt = 1/50 s",
        "DT=.0200 SEC, NPTS=32",
        "dt [ms]: 20",
        "Δt = 2.0e-2",
        "Time step,0.02",
        "Time increment (s) : 0,02",
        "SAMPLING_INTERVAL_S: 0.020000",
        "32 points at equal spacing of 0.02 sec",
        "Recorded at 0.02 s intervals",
        "Sampling frequency: 0.05 kHz",
        "#SampleRate(Hz): 50",
        "50 samples/s",
        "50 samples per second",
        "50 sps",
        "0.02秒間隔",
        "Sample filtered at 25 Hz, fs = 50 Hz",
        "時間刻み：0.02秒",
        "サンプリング周波数 50Hz",
        "时间间隔：0.02 SEC，点数：32",
        "采样频率为50Hz",
    ],
)
def test_a_stated_step(read, line):
    check(read(f"{line}\n{BARE}", units="gal"))


@pytest.mark.parametrize(
    "lines",
    [
        "Units: cm/s2\nPGA (g): 0.1824",
        "Peak acceleration in g = 0.18\nEl Centro (gal)",
        "PGA = 0.18 (g), units: gal",
        "PGA (gal): 178.9",
        "Site class: G\nAcc. in cm/sec^2",
        "Original units: g\nUnits: gal",
        "Converted from g to gal",
        "Units: gal\nGravity (m/s2): 9.81\nPGV (cm/s): 12",
        "単位：ガル\n最大加速度(g) 0.18",
        "加速度单位为㎝/s²",
        "#AmplitudeUnit:  gal. DCoffset(corr)",
    ],
)
def test_a_stated_unit(read, lines):
    check(read(f"{lines}\n{BARE}", dt=0.02))


@pytest.mark.parametrize(
    ("unit", "size"), [("in/s^2", 0.0254), ("ft/sec/sec", 0.3048), ("mg", 9.80665e-3)]
)
def test_less_usual_units(read, unit, size):
    assert read(f"t,a ({unit})\n{TIMED}").acceleration == pytest.approx(GAL * size)


@pytest.mark.parametrize(
    ("lines", "encoding"),
    [
        ("单位：gal  时间间隔：0.02", "gbk"),
        ("單位：gal  時間間隔：0.02", "big5"),
        ("単位：gal  時間間隔：0.02", "euc_jp"),
        ("単位：gal  時間間隔：0.02", "cp932"),
    ],
)
def test_a_legacy_encoding_is_known_by_its_words(read, lines, encoding):
    check(read(f"{lines}\n{BARE}", encoding))


READ = {
    "count": ("32\n" + BARE, BOTH),
    "count over times": ("32\n" + TIMED, {"units": "gal"}),
    "count and step": ("A title\n32 0.02\n" + BARE, {"units": "gal"}),
    "count and step over times": (" 32  0.02\n" + table("{t:.2f} {a}"), {"units": "gal"}),
    "count, then step": ("32\n0.02\n" + BARE, {"units": "gal"}),
    "step, then count": ("0.02\n32\n" + BARE, {"units": "gal"}),
    "count with decimal commas": (("32;0.02\n" + BARE).replace(".", ","), {"units": "gal"}),
    "count over wrapped rows": ("32 0.02\n" + WRAPPED, {"units": "gal", "wrapped": True}),
    "count and words": ("32 0.02 points and step\n" + TIMED, BOTH),
    "wrapped": (WRAPPED, {**BOTH, "wrapped": True}),
    "one row": (",".join(map(str, GAL)), {**BOTH, "wrapped": True}),
    "remarks": ("t,a (gal),note\n" + table('{t:.2f},{a},"3 checks, 1.5 each"'), {}),
    "first remark only": ("t,a (gal),note\n" + TIMED.replace("\n", ",start\n", 1), {}),
    "late remark": ("t,a (gal),note\n" + TIMED[:-1] + ",last one\n", {}),
    "untitled remarks": (table("{t:.2f} {a} all well"), BOTH),
    "remarks and decimal commas": (table("{t:.2f};{a};ok").replace(".", ","), BOTH),
    "the same with blanks": (table("{t:.2f} {a} ok").replace(".", ","), BOTH),
    "a name first": ("station,time,acc (gal)\n" + table("HILL,{t:.2f},{a}"), {}),
    "clock times": ("when,acc (gal)\n" + table("2001-01-02 03:04:{t:05.2f},{a}"), {}),
    "an index first": (",time,NS (gal)\n" + table("{i},{t:.2f},{a}"), {}),
    "three motions": (
        "Time (s)  Vel (cm/s)  Acc (gal)  Disp (cm)\n" + table("{t:.2f} {b} {a} {b}"),
        {},
    ),
    "a row of units": ("time,NS,EW\ns,g,gal\n" + table("{t:.2f},{b},{a}"), {"column": "EW"}),
    "by title": ("t;NS (g);EW (gal)\n" + table("{t:.2f};{b};{a}"), {"column": "ew"}),
    "by position": (table("{t:.2f} {b} {a}"), {"column": 3, "units": "gal"}),
    "numbered rows": (table("{i} {t:.2f} {a}"), {"column": 3, "units": "gal"}),
    "a count over a title": ("32\nacc (gal)\n" + BARE, {"dt": 0.02}),
    "no times": (table("{a} {b}"), {**BOTH, "column": 1}),
    "an empty column": ("t,NS,EW (gal)\n" + table("{t:.2f},,{a}"), {"column": 3}),
    "titles of deleted times": ("time,acc (gal)\n" + BARE, {"dt": 0.02}),
    "a date line": ("2001 01 02\ntime,acc (gal)\n" + TIMED, {}),
    "two units settled": ("Units: g\nt,a (gal)\n" + TIMED, {"units": "gal"}),
    "two steps settled": ("dt = 0.01\nt,a (gal)\n" + TIMED, {"dt": 0.02}),
    "an unknown unit settled": ("Units: galileos\n" + TIMED, {"units": "gal"}),
    "talk of other things": (
        "Spectrum-compatible\nShear wave velocity 300 m/s\nPeak velocity (cm/s): 12\n" + TIMED,
        BOTH,
    ),
}
REFUSED = {
    "wrong count": ("4000\n" + BARE, BOTH, "line 1.*count.*column=1"),
    "count off by one": ("33\n" + BARE, BOTH, "line 1.*count"),
    "wrong count and step": ("40 0.02\n" + BARE, BOTH, "line 1.*count of 40.*32"),
    "wrong count over times": ("40,0.02\n" + TIMED, BOTH, "line 1.*count of 40.*32"),
    "step first": ("0.02\n" + table("{a:.5f}"), BOTH, "line 1.*time step.*column=1"),
    "stated count": ("Number of points: 40\n" + BARE, BOTH, "promises 40.*32"),
    "a peak's unit": ("PGA (g): 0.1824\n" + TIMED, {}, "pass units"),
    "two units": ("Units: g\nt,a (gal)\n" + TIMED, {}, "both g and gal; pass units"),
    "two steps": ("dt = 0.01\nt,a (gal)\n" + TIMED, {}, "both 0.01 s and 0.02 s; pass dt"),
    "step with no unit": ("dt = 20\n" + BARE, {"units": "g"}, "'dt = 20'.*pass dt"),
    "unknown unit": ("Units: galileos\n" + TIMED, {}, "'galileos' is not known; pass units"),
    "unknown title unit": ("t,a (furlongs)\n" + TIMED, {}, "'furlongs'.*pass units"),
    "scaled unit": ("Units: 0.1 gal\n" + TIMED, BOTH, "'0.1 gal' is not known"),
    "per cent": ("t,a (%g)\n" + TIMED, {"units": "g"}, "'%g' is not known"),
    "scaled title": ("t,a (x10^-3 g)\n" + TIMED, {}, "is not known"),
    "scaled after the title": ("t,a (g) x 1000\n" + TIMED, {}, "is not known"),
    "unknown beside known": ("Units: g\nt,a (yd/s2)\n" + TIMED, {}, "'yd/s2' is not known"),
    "integrated": ("Velocity record, integrated from acceleration\n" + TIMED, BOTH, "velocity"),
    "wrong count, then step": ("45\n0.02\n" + BARE, BOTH, "line 1.*count"),
    "pairs": (PAIRS, {**BOTH, "column": 2}, "pairs of time and value"),
    "a gap in whole numbers": ("t (ms),a\n0,5\n20,7\n40,3\n80,1\n", BOTH, "line 5.*gap"),
    "tenths": ("Acceleration in g/10\n" + TIMED, {"units": "g"}, "'g/10' is not known"),
    "micrometres": ("t,a (µm/s²)\n" + TIMED, {}, "is not known"),
    "velocity": ("time,velocity\n" + TIMED, BOTH, "velocity"),
    "velocity in Japanese": ("時間,速度\n" + TIMED, BOTH, "velocity"),
    "velocity announced": ("# Velocity time history\n" + BARE, BOTH, "velocity"),
    "velocity chosen": ("t,acc,vel\n" + table("{t:.2f},{a},{b}"), {"column": 3}, "velocity"),
    "displacement": ("时间,位移\n" + TIMED, BOTH, "displacement"),
    "spectrum": ("Period (s),Sa (g)\n" + POSITIVE, {}, "a spectrum"),
    "spectrum by T": ("T (s),PSA (g)\n" + POSITIVE, {}, "a spectrum"),
    "spectrum in Chinese": ("加速度反应谱\n" + POSITIVE, BOTH, "a spectrum"),
    "uneven spectrum": ("freq,amplitude\n0.1,1\n0.2,3\n0.5,2\n1,1\n", BOTH, "a spectrum"),
    "empty": ("Time (s),Acceleration (g)\n" + table("{t:.2f},"), {"dt": 0.02}, "empty"),
    "empty, untitled": (table("{t:.2f},"), BOTH, "empty"),
    "empty, with blanks": ("time acc\n" + table("{t:.2f}"), BOTH, "empty"),
    "empty beside another": ("t,acc,x\n" + table("{t:.2f},,{b}"), BOTH, "'acc'.*empty"),
    "a hole beside a remark": (
        "t,a,note\n" + table("{t:.2f},{a},3 checks").replace("0.06,113.67", "0.06,"),
        BOTH,
        "line 5.*missing",
    ),
    "two components": (table("{a} {b}"), BOTH, "column 1 is not a time.*column="),
    "the time chosen": (TIMED, {**BOTH, "column": 1}, "column 1 is the time"),
    "one timed row": ("t,a\n0,1.5\n", BOTH, "at least two"),
    "position 0": (TIMED, {"column": 0}, "counted from 1"),
    "no such position": (TIMED, {"column": 3}, "no column 3"),
    "a gap in clock times": (
        table("03:04:{t:05.2f},{a}").replace(":00.62", ":01.62"),
        BOTH,
        "line 32.*gap",
    ),
    "dates": (table("2001-01-02,{a}"), {"units": "g"}, "'2001-01-02'; pass dt"),
    "not told wrapped": (WRAPPED, BOTH, "5 columns.*wrapped=True"),
    "one row": (" ".join(map(str, GAL)), BOTH, "wrapped=True"),
    "times wrapped": (TIMED, {**BOTH, "wrapped": True}, "leave out wrapped"),
    "a hole in wrapped rows": (
        WRAPPED.replace(" 6.18930E+01", "", 1),
        {**BOTH, "wrapped": True},
        "line 2 has 4",
    ),
    "wrapped and column": (WRAPPED, {"column": 1, "wrapped": True}, "not both"),
}


@pytest.mark.parametrize("name", READ)
def test_read(read, name):
    text, arguments = READ[name]
    check(read(text, **arguments))


@pytest.mark.parametrize("name", REFUSED)
def test_refused(read, name):
    text, arguments, cause = REFUSED[name]
    with pytest.raises(ModelError, match=cause):
        read(text, **arguments)


def test_a_count_above_whole_numbers(read):
    assert len(read("40\n" + "12\n-30\n" * 20, **BOTH).acceleration) == 40


def test_a_doubtful_first_value_can_be_kept(read):
    assert read("4000\n" + BARE, column=1, **BOTH).acceleration[0] == 40


@settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    name=st.sampled_from(sorted(READ)),
    at=st.floats(0, 1),
    junk=st.text('01.,;-e"# \t\n(g', max_size=4),
)
def test_damage_gives_a_record_or_a_message(read, name, at, junk):
    text, arguments = READ[name]
    cut = int(at**3 * len(text))
    try:
        assert read(text[:cut] + junk + text[cut + 3 :], **arguments).peak > 0
    except ModelError as error:
        assert str(error).startswith("record.txt: ")


def test_a_slow_first_component_is_not_taken_for_the_time(read):
    wave = np.sin(np.arange(2000) / 300).round(6)
    record = read("NS,EW\n" + "".join(f"{a},{2 * a}\n" for a in wave), column="EW", **BOTH)
    assert record.acceleration == pytest.approx(wave / 50)
