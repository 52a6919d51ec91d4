"""What a notebook gets when it imports `IPython`: the parts that only display things."""

from lectrace.notebook.ipython import display

__all__ = ["display", "get_ipython"]


def get_ipython() -> None:
    """As outside Jupyter."""
