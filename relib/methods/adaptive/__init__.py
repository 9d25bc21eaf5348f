"""`analyse` and `update`, which learn where to sample, and the samplers that serve them."""

__all__: list[str] = []
