"""Enlarging what fails. Nothing shrinks, so the loop ends; nothing locked changes."""
