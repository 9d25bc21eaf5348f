"""A weaker steel, a larger share of variable load, and a harder target over a longer life."""

f_mean, f_cov = 300.0, 0.06
D_mean, D_cov = 150.0, 0.07
Q_mean, Q_cov = 140.0, 0.30
target, years = 4.3, 100
