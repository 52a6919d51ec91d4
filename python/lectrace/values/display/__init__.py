"""Runs a course's own code for display, and stops it before it changes anything. `guard` is the way in."""
