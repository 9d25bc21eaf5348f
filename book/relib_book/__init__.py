"""What only the book needs: its cases, its comparison with the sources, and its page helpers.

A case's folder holds its mechanics, its printed numbers and its figures.
"""

__all__: list[str] = []
