"""Published numbers of works other than the five sources. Each row's item names its work."""

from relib.examples import design, systems, updating, wind
from relib.examples.comparison import Row
from relib.examples.loads import sorensen_rows

__all__ = ["rows"]


def rows() -> tuple[Row, ...]:
    """The examples of chapters 2, 6, 8, 9 and 14."""
    return (*wind.rows(), *design.rows(), *sorensen_rows(), *systems.rows(), *updating.rows())
