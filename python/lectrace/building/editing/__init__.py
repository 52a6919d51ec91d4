"""What a site needs so that readers can edit its lectures and run them in a browser."""
