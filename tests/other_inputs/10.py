"""A shorter tie of steadier steel, for which both trial areas are too thick."""

length = 4500.0
force_mean, force_std = 21_000.0, 3500.0
yield_mean, yield_std = 36.0, 4.0
unit_cost, loss = 1500.0, 2e9
trial_areas = 2000.0, 2400.0
