"""Gives the recorder a Pyodide interpreter to run in, for a lecture that a reader has edited."""
