"""Reads one lecture, records its run in a host, and assembles the trace. `hosting.launch` is the way in."""
