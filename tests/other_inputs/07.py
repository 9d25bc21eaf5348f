"""A stronger joint, whose live load matters more than its wind."""

R = 240.0
D_mean, D_std = 75.0, 8.0
L_mean, L_std = 45.0, 14.0
W_mean, W_std = 20.0, 6.0
n_L = 6
n_W = 10 * n_L
