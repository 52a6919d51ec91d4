"""Python files as lectures that students step through."""
