"""Published numbers of works other than the five sources. Each row's item names its work."""

from relib.examples import design, wind
from relib.examples.comparison import Row
from relib.examples.loads import sorensen_rows

__all__ = ["rows"]


def rows() -> tuple[Row, ...]:
    """The Great Falls winds, the examples of design, and Sørensen's two varying loads."""
    return (*wind.rows(), *design.rows(), *sorensen_rows())
