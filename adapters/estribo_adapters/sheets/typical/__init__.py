"""Typical details, which hold for the whole building and stand where the sheets have room."""
