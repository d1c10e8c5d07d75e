"""The layout of a building of concrete walls."""
