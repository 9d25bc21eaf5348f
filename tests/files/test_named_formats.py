"""Made-up records in the agencies' layouts."""

import numpy as np
import pytest

from relib import ModelError

GAL = np.array([5.0, 21.5, -37.25, 113.5, -178.0, 61.75, 152.0, -63.5, 35.0, -11.0] * 2)
G = 980.665


def rows(values, form, width):
    return "".join(
        "".join(format(value, form) for value in values[i : i + width]) + "\n"
        for i in range(0, len(values), width)
    )


AT2 = (
    "A made-up event, 2001\n"
    "ACCELERATION TIME HISTORY IN UNITS OF G,  PGA=  .18151 G, PGV=  9.6246 CM/SEC\n"
    "NPTS=   20, DT= .02000 SEC\n" + rows(GAL / G, "15.7E", 8)
)
KIKNET = (
    "Origin Time       2001/01/02 03:04:00\nStation Code      XXXH01\n"
    "Sampling Freq(Hz) 50Hz\nDuration Time(s)  0.4\nDir.              4\n"
    "Scale Factor      1000(gal)/4000\nMax. Acc. (gal)   187.900\nMemo.\n"
    + rows((4 * GAL + 900).astype(int), "9d", 8)
)
JMA = (
    "SITE CODE= X00架空市,35.0,135.0, 10,5.0\n LAT.= 35.0\n LON.= 135.0\n SAMPLING RATE= 50Hz\n"
    " UNIT  = gal(cm/s/s)\nINITIAL TIME = 2001 01 02 03 04 05\n NS,EW,UD\n"
    + "".join(f"{i},{a},{-a / 2}\n" for i, a in enumerate(GAL))
)
ESM = (
    "EVENT_NAME: MADEUP\nVS30_M/S: \nSAMPLING_INTERVAL_S: 0.020000\nNDATA: 20\nUNITS: cm/s^2\n"
    "FULL_SCALE_G: 2\nPGA_CM/S^2: -178.000\nDATA_TYPE: ACCELERATION\nUSER5: \n" + rows(GAL, "f", 1)
)
ITACA = (
    "Time Increment (s)   : 0.02\nNumber of Data       : 20\nPGA (m/s/s)          : 1.78E+00\n"
    "Accelaration time series in m/s/s\n" + rows(GAL / 100, "14.7E", 5)
)
TIMED = "".join(f"{0.02 * i:.2f} {a / G:.8f}\n" for i, a in enumerate(GAL))

READ = {
    "AT2": (AT2, {}),
    "AT2 with an end marker": (AT2 + "*** End Data ***\n", {}),
    "AT2 with END": (AT2 + "END", {}),
    "AT2 padded by a spreadsheet": (AT2.replace("\n", ",,\n"), {}),
    "AT2 with decimal commas": (AT2.replace(".", ","), {}),
    "PEER's header over a table": ("".join(AT2.splitlines(True)[:3]) + TIMED, {}),
    "JMA by title": (JMA, {"column": "ew"}),
    "JMA by position": (JMA, {"column": 2}),
    "JMA padded": (JMA.replace("\n", ",,,,,\n").replace("RATE", "Freq"), {"column": "E-W"}),
    "ESM": (ESM, {}),
    "ESM in m/s2": (
        "".join(ESM.splitlines(True)[:9]).replace("cm/s", "m/s") + rows(GAL / 100, "f", 1),
        {},
    ),
    "old ITACA": (ITACA, {}),
    "a column cut out of CSMIP": (
        "CORRECTED ACCELEROGRAM  CHAN 1\n"
        "20 POINTS OF ACCEL DATA EQUALLY SPACED AT .020 SEC. (UNITS: CM/SEC/SEC)\n"
        + rows(GAL, "f", 1),
        {},
    ),
}
REFUSED = {
    "AT2 peak": (AT2.replace(".18151", ".36302"), {}, "peak of .36302 g.*0.18151"),
    "AT2 column": (AT2, {"column": "NS"}, "one component"),
    "AT2 spare values": (AT2 + "0.5\n", {}, "promises 20.*21"),
    "AT2 no data": ("".join(AT2.splitlines(True)[:3]), {}, "promises 20.* 0 "),
    "KiK-net peak": (KIKNET.replace("187.900", "18.790"), {}, "peak of 18.790 gal.*187.9"),
    "KiK-net scale": (KIKNET.replace("/4000", "/0"), {}, "Scale Factor"),
    "JMA no column": (JMA, {}, "column=.*'NS', 'EW', 'UD'"),
    "JMA wrong column": (JMA, {"column": "Z"}, "no column 'Z'.*'NS'"),
    "JMA wrapped": (JMA, {"wrapped": True}, "column="),
    "JMA cut": (JMA[:-6], {"column": "NS"}, "line 27.*cut short"),
    "JMA velocity": (JMA.replace("gal(cm/s/s)", "cm/s"), {"column": 1}, "velocity"),
    "ESM cut": (ESM[:-11], {}, "promises 20.*19"),
    "ESM step": (ESM, {"dt": 0.01}, "contradicts.*0.02"),
    "ESM peak": (ESM.replace("^2: -178", "^2: -17"), {}, "peak"),
    "ESM velocity": (ESM.replace("ACCELERATION", "VELOCITY"), {}, "velocity"),
    "ESM spectrum": (ESM.replace("ATION", "ATION RESPONSE SPECTRUM"), {}, "a spectrum"),
    "ESM counts": (ESM.replace("cm/s^2", "counts"), {"units": "gal"}, "'counts' is not known"),
}


@pytest.mark.parametrize("name", READ)
def test_read(read, name):
    text, given = READ[name]
    record = read(text, "cp932", **given)
    assert record.dt == 0.02
    assert record.acceleration == pytest.approx(GAL / 100, rel=1e-5)


def test_kiknet(read):
    assert read(KIKNET).acceleration == pytest.approx((GAL - GAL.mean()) / 100)


@pytest.mark.parametrize("name", REFUSED)
def test_refused(read, name):
    text, given, cause = REFUSED[name]
    with pytest.raises(ModelError, match=cause):
        read(text, **given)


@pytest.mark.parametrize("given", [{}, {"dt": 0.02, "units": "gal", "wrapped": True}])
@pytest.mark.parametrize(
    ("name", "first_line"),
    [
        ("CSMIP", "CORRECTED ACCELEROGRAM   00000-S0000-01002.01   CHAN  1:  90 DEG"),
        ("CSMIP", "Uncorrected Accelerogram Data             Processed: 01/02/01"),
        ("SMC", "2 CORRECTED ACCELEROGRAM"),
        ("COSMOS", "Corrected acceleration    (Format v01.20 with 13 text lines)"),
        ("GeoNet", "Uncorrected accelerogram 20010102_030405_XXXX GNS Science"),
        ("", "An agency of which nothing is known"),
    ],
)
def test_other_layouts_are_refused_with_a_way_on(read, name, first_line, given):
    text = f"{first_line}\n{rows([-999, 2001, 2, 3] * 8, '10d', 8)}{rows(GAL, '10.3f', 8)}"
    with pytest.raises(ModelError, match=rf"{name}.*PEER AT2, K-NET.*Record\(acceleration, dt\)"):
        read(text, **given)


def test_an_unknown_layout_with_several_blocks(read):
    text = f"A title\n{rows([1, 2] * 8, '5d', 8)}and now the data\n{rows(GAL, '10.3f', 8)}"
    with pytest.raises(ModelError, match="between blocks.*PEER AT2"):
        read(text)
