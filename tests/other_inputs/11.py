"""Stronger bars with more scatter, under lighter loads for their strength."""

bar_mean, bar_std = 250.0, 45.0
load = 270.0
load_mean, load_std = 330.0, 35.0
hanger_mean, hanger_std = 700.0, 90.0
