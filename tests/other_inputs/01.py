"""A stronger hanger under a lighter load that has the greater scatter."""

mean_R, std_R = 520, 35
mean_S, std_S = 220, 60
test_load = 450
