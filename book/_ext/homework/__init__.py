"""Homework with each student's own numbers: sheets, solutions, a key and a Moodle bank."""
