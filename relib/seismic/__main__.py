"""Print the smoothed spectrum of an accelerogram as CSV."""

import argparse
import os
import shlex
import sys
from pathlib import Path

from relib.errors import ModelError
from relib.seismic import read_record, record_spectrum

__all__: list[str] = []


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m relib.seismic", description=__doc__)
    parser.add_argument(
        "record",
        type=Path,
        help="a PEER AT2, K-NET, KiK-net, JMA CSV or ESM file, or a plain table",
    )
    parser.add_argument("--dt", type=float, help="time step in s, if the file does not state it")
    parser.add_argument("--units", help="g, gal or m/s2, if the file does not state them")
    parser.add_argument("--column", help="the acceleration's title, or position counted from 1")
    parser.add_argument("--wrapped", action="store_true", help="rows hold successive samples")
    parser.add_argument("--smoothing", type=float, default=1.0, help="in rad/s (default 1)")
    given = parser.parse_args()
    try:
        record = read_record(given.record, given.dt, given.units, given.column, given.wrapped)
        spectrum = record_spectrum(record, given.smoothing)
    except ModelError as error:
        sys.exit(f"error: {_as_options(str(error))}")
    except MemoryError:
        sys.exit("error: there is not enough memory for the spectrum of so long a record")

    options = [
        f"--{key}" if value is True else f"--{key} {_plain(str(value))}"
        for key, value in vars(given).items()
        if key != "record" and value
    ]
    print(f"# {parser.prog} {_plain(given.record.name)}", *options)
    print(f"# {len(record.acceleration)} points; dt {record.dt:g} s; peak {record.peak:.5g} m/s2")
    print("# omega (rad/s),two-sided density (m2/s3)")
    for omega, density in zip(spectrum.omega, spectrum.density, strict=True):
        print(f"{omega:g},{density:.3e}")


def _plain(text: str) -> str:
    """Only plain characters are kept, so that the command stays one comment in one cell."""
    return shlex.quote("".join(c if c.isalnum() or c in "._-/^*()[] " else "_" for c in text))


def _as_options(message: str) -> str:
    """Add the command line's spelling of each argument that a message asks for."""
    asked = {"dt": "pass dt", "units": "units=", "column": "column=", "wrapped": "wrapped="}
    options = [f"--{name}" for name, words in asked.items() if words in message]
    return f"{message} (on the command line: {', '.join(options)})" if options else message


if __name__ == "__main__":
    try:
        main()
        sys.stdout.flush()
    except BrokenPipeError:  # the reader, such as `head`, has all that it wants
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
