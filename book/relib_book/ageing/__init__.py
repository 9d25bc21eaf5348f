"""The weld, the cracked joint and the concrete cover of chapter 15."""

__all__: list[str] = []
