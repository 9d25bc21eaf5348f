"""The beam on which chapter 3 first works FORM."""

__all__: list[str] = []
