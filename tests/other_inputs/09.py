"""A stronger frame under heavier loads, so that sway is the likeliest mechanism."""

column = 190.0, 17.0
beam = 300.0, 27.0
wind = 75.0, 18.0
weight = 70.0, 22.0
