"""Mechanics only, one module per structure. Nothing here knows about probability."""

__all__: list[str] = []
