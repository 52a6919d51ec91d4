"""Finds a course's lectures, decides which are stale, has them traced and writes the site."""
