"""The members that chapter 6 sizes for a target."""

__all__: list[str] = []
