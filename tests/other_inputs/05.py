"""A longer and deeper girder under a heavier truck."""

span, x0 = 36.0, 6.0
axle_loads = [240.0, 160.0, 70.0]
ahead_of_rear = [0.0, 5.0, 9.0]
share, amplification, dead = 0.55, 1.25, 28.0
depth, thickness, bay = 2200.0, 10.0, 1900.0
flange_width, flange_thickness = 460.0, 18.0
position = 0.25
mean_strength, strength_cov = 1.1, 0.12
