"""A larger beam of a stronger steel, under a moment with less scatter."""

fy_mean, fy_cov = 355.0, 0.10
Z_mean, Z_cov = 1.4, 0.05
M_mean, M_cov = 260.0, 0.15
