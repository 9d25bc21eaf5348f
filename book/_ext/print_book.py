"""Print the built book to one PDF: python print_book.py _build/html _build/book.pdf."""

import argparse
import sys
from pathlib import Path

from playwright.sync_api import Error as BrowserError

if __name__ == "__main__":
    sys.path[0] = str(Path(__file__).resolve().parents[1])  # the folder that holds `_ext`
    from _ext.pdf.printing import print_book

    parser = argparse.ArgumentParser(description="Print the built book to one PDF.")
    parser.add_argument("html", type=Path, help="the built site, such as _build/html")
    parser.add_argument("output", type=Path, help="the PDF to write")
    try:
        print_book(**vars(parser.parse_args()))
    except (OSError, ValueError, RuntimeError, BrowserError) as error:
        sys.exit(str(error))
