"""Reads a program before it runs: its directives and statements, and the code that is compiled from them."""
