"""Published numbers of works other than the five sources. Each row's item names its work."""

from relib_book.ageing import examples as ageing
from relib_book.piers.source import sorensen_rows
from relib_book.published.comparison import Row
from relib_book.risk import examples as risk
from relib_book.sizing import examples as design
from relib_book.sizing import targets
from relib_book.surrogates import examples as surrogates
from relib_book.systems import examples as systems
from relib_book.updating import examples as updating
from relib_book.wind import speeds as wind

__all__ = ["rows"]


def rows() -> tuple[Row, ...]:
    """The examples of chapters 2, 6, 8, 9, 14, 15, 16 and 17."""
    return (
        *wind.rows(),
        *design.rows(),
        *targets.rows(),
        *sorensen_rows(),
        *systems.rows(),
        *updating.rows(),
        *ageing.rows(),
        *risk.rows(),
        *surrogates.rows(),
    )
