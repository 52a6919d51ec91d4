"""Traces kept between builds, and whether they are still fresh."""
