"""The bridge piers and their loads, of chapters 7 and 8."""

__all__: list[str] = []
