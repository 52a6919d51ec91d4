"""Runs one lecture in a process of its own and records its steps. `launch` is the way in."""

FORMAT_VERSION = 1
"""Of traces and of a site's index alike."""
