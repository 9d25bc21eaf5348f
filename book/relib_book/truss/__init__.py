"""The truss of least expected cost, of chapters 10 and 11."""

__all__: list[str] = []
