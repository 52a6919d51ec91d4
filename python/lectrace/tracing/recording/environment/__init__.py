"""What a running program meets: its imports, streams, files and recursion limit."""
