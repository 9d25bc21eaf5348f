"""Calling the user's g: its arguments, its checks, its gradient and its workers."""

__all__: list[str] = []
