"""A lecture from each chapter: slideshow metadata for its notebook, and slides for a browser."""
