"""What runs inside a lecture's own process. Every lecture waits for these imports, so they stay light."""
