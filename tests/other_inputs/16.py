"""A weaker and more variable building, and a frame on a quieter site."""

median, dispersion = 0.45, 0.6
return_period, hazard_slope = 475.0, 2.5
loss_ratio, discount, life = 9.0, 0.02, 80.0
