"""An oscillator on firmer soil, at a damping between the table's, and a dearer loss."""

loss_ratio = 15.0
fixed_cost, cost_rate = 3.0, 0.4
density, damping = 0.005, 0.04
soil_frequency, soil_damping = 16.0, 0.6
duration = 20.0
r_a, r_b = 40.0, 75.0
