"""A busier weld with a shorter service, a crack that starts smaller, and a thinner cover."""

cycles, mean_range, service = 2.5e6, 12, 30
joint_range, first_depth = 85, 0.6
inspected, asked = 8, 16
cover, diffusion = 40, 12
