"""Finite elements and solvers. Nothing here knows a standard."""
