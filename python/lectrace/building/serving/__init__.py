"""`lectrace serve`: a course that follows its files, and the server that shows it."""
