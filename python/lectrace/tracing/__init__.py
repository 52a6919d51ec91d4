"""Runs one lecture in a process of its own and records its steps. `launch` is the way in."""
