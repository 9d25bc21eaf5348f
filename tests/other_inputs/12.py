"""A softer oscillator shaken harder, whose damage is too frequent for the short formula."""

mass, stiffness = 120.0, 15000.0
damping = 0.03
density = 0.005
duration = 20.0
r_a, r_b = 30.0, 60.0
