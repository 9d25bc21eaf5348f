"""Print the smoothed spectrum of an accelerogram as CSV."""

import argparse
import shlex
import sys
from pathlib import Path

from relib.errors import ModelError
from relib.seismic import read_record, record_spectrum

__all__: list[str] = []


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m relib.seismic", description=__doc__)
    parser.add_argument("record", type=Path, help="a PEER AT2, K-NET, text or CSV file")
    parser.add_argument("--dt", type=float, help="time step in s, if the file does not state it")
    parser.add_argument("--units", help="g, gal or m/s2, if the file does not state them")
    parser.add_argument("--smoothing", type=float, default=1.0, help="in rad/s (default 1)")
    given = parser.parse_args()
    try:
        record = read_record(given.record, given.dt, given.units)
        spectrum = record_spectrum(record, given.smoothing)
    except ModelError as error:
        sys.exit(f"error: {error}")

    # Only plain characters of the name are kept, so that it stays one comment in one cell.
    name = "".join(c if c.isalnum() or c in "._- " else "_" for c in given.record.name)
    options = [
        f"--{key} {value}" for key, value in vars(given).items() if key != "record" and value
    ]
    print(f"# {parser.prog} {shlex.quote(name)}", *options)
    print(f"# {len(record.acceleration)} points; dt {record.dt:g} s; peak {record.peak:.5g} m/s2")
    print("# omega (rad/s),two-sided density (m2/s3)")
    for omega, density in zip(spectrum.omega, spectrum.density, strict=True):
        print(f"{omega:g},{density:.3e}")


if __name__ == "__main__":
    main()
