"""The oscillator, frame and tower of chapters 12 and 13."""

__all__: list[str] = []
