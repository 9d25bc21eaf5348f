"""A longer record from a windier site, for a longer life."""

speeds = [33.5, 41, 29, 36, 47.5, 31, 38, 34]
period = 200
life = 100
