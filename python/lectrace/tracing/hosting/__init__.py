"""Hosts the recorder in an operating-system process. `launch` is the way in."""
