"""A weaker hanger, whose load has the greater scatter."""

mean_R, std_R = 420, 25
mean_S, std_S = 200, 45
