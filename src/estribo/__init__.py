"""Reinforced-concrete buildings to the Brazilian standards."""
