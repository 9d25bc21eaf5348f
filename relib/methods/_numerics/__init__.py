"""What makes the textbook methods robust and accurate. None of it is needed to follow them."""

__all__: list[str] = []
