"""Makes the trace from a journal."""
