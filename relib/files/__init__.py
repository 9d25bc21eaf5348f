"""Users' files. `text` decodes them, `cells` and `table` read their rows, whatever they hold."""

__all__: list[str] = []
