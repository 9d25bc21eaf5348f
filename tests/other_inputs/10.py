"""A shorter tie of stronger steel, for which both trial areas are too thick."""

length = 4500.0
force_mean, force_std = 210.0, 35.0
yield_mean, yield_std = 360.0, 40.0
unit_cost, loss = 1500.0, 2e9
trial_areas = 2000.0, 2400.0
