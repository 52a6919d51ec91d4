"""What a running notebook gets in place of Jupyter: IPython's `shell`, or else a stand-in. See `kernel`."""
