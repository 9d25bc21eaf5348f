"""A safer beam, which is worth keeping and is not worth testing."""

R_mean, R_std = 260.0, 28.0
S_mean, S_std = 150.0, 24.0
proof = 185.0
C_fail, C_strengthen, C_break, C_test = 5000.0, 45.0, 110.0, 7.0
