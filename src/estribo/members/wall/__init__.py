"""Concrete walls, to NBR 16055."""
