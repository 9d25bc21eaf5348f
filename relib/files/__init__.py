"""Users' files: annual maxima, and accelerograms in `records`.

`text` decodes a file for both. A record can be very long, so `table` parses it a block at a time;
a table of maxima can be very untidy, so `sheet` keeps all its cells.
"""

from relib.files.maxima import Maxima, read_maxima

__all__ = ["Maxima", "read_maxima"]
