"""edtrace's home of `Reference`."""

from lectrace.reference import Reference

__all__ = ["Reference"]
