"""The girder web and its stiffener, of chapter 5."""

__all__: list[str] = []
