"""A lightly damped oscillator with a fixed part in its cost, and a dearer loss."""

loss_ratio = 15.0
fixed_cost, cost_rate = 3.0, 0.4
density, damping = 0.005, 0.03
duration = 20.0
r_a, r_b = 40.0, 75.0
