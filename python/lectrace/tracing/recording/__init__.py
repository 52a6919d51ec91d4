"""Runs a program and writes its journal. Every lecture waits for these imports, so they stay light."""
