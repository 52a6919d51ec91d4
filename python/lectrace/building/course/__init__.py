"""A course on disk: its root, its settings and its lectures."""
