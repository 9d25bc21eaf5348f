"""The costly models of chapter 17."""

__all__: list[str] = []
