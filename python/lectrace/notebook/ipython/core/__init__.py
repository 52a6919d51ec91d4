"""`IPython.core`, where older notebooks look for `display`."""
