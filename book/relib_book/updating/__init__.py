"""The existing structures of chapter 14."""

__all__: list[str] = []
