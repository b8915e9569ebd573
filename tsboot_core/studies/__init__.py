"""Simulation studies, built on the rest of the core."""
