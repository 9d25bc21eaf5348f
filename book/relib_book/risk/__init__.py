"""The sites and buildings of chapter 16."""

__all__: list[str] = []
