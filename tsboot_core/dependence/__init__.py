"""How a series depends on its past."""
