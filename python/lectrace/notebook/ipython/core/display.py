"""The older name of `IPython.display`."""

from lectrace.notebook.ipython.display import *  # noqa: F403
