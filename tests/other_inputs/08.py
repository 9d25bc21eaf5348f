"""Two other members, other statistics and a harder target."""

heavy = 300.0, 60.0
light = 100.0, 200.0
bias = 1.15, 1.03, 1.00
cov = 0.13, 0.08, 0.25
target = 4.0
one_factor = 1.7
phi = 0.9
