"""Architecture to Structure."""
