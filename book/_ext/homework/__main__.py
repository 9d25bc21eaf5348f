"""The command behind ``make homework``."""

import argparse
import io
import signal
import sys

from playwright.sync_api import Error as BrowserError

from _ext.homework.making import make_homework
from _ext.preview import ROOT

OUTPUT = ROOT / "_build" / "homework"


def main() -> None:
    """Set the homework that the command line asks for."""
    parser = argparse.ArgumentParser(description="Set homework with each student's own numbers.")
    parser.add_argument("--chapters", default="", help='such as "3 4"')
    parser.add_argument("--exercises", default="", help='such as "3.2 4.1"')
    parser.add_argument("--students", help="a CSV file with the columns id and name")
    parser.add_argument("--seed", help="a number or a phrase that the students do not know")
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that unfinished files go
    try:
        report = make_homework(ROOT, OUTPUT, **vars(parser.parse_args()))
    except (OSError, ValueError, RuntimeError, BrowserError) as error:
        sys.exit(f"No homework was written: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. No homework was written.")
    if isinstance(sys.stdout, io.TextIOWrapper):  # a console may lack the letters of a name
        sys.stdout.reconfigure(errors="backslashreplace")
    print(*report, sep="\n")
    print(f"Wrote {', '.join(sorted(path.name for path in OUTPUT.iterdir()))} to {OUTPUT}")


if __name__ == "__main__":
    main()
