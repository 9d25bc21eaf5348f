"""A stiffer bar under a more variable load, and other random numbers."""

mean_K, cov_K = 25, 0.15
mean_P, std_P = 150, 40
limit = 13
seed = 7
