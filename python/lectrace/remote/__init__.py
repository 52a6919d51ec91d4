"""What lectures fetch from the web: bounded transfers, and the places where they are kept."""
