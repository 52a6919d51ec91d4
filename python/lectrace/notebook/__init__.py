"""What a running notebook gets in place of Jupyter. `kernel` is the way in."""
