"""A longer and deeper girder under a heavier truck."""

span, x0 = 36.0, 6.0
axle_loads = [24.0, 16.0, 7.0]
ahead_of_rear = [0.0, 5.0, 9.0]
share, amplification, dead = 0.55, 1.25, 2.8
depth, thickness, bay = 220.0, 1.0, 140.0
flange_width, flange_thickness = 46.0, 1.8
position = 0.25
mean_strength, strength_cov = 1.1, 0.12
