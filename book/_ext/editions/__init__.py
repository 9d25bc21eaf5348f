"""The chapters as plain Jupyter notebooks, for students and for instructors."""
