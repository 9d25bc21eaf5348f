"""The test problems of chapter 4."""

__all__: list[str] = []
