"""Prints the built site to one PDF."""
