"""Reads one lecture, records its run in a host, and assembles the trace. `hosting.launch` is the way in."""

FORMAT_VERSION = 2
"""Of traces and of a site's index alike."""
