"""A notebook's kernel on the real IPython. Only these modules import it, and only where it is installed."""
