"""Users' files: annual maxima in `maxima`, and accelerograms in `records`.

Both stand on one table reader: `text` decodes a file, `layout` finds its separator, its header
and its titles, and `table` cuts its rows into columns.
"""

from relib.files.maxima import Maxima, read_maxima

__all__ = ["Maxima", "read_maxima"]
