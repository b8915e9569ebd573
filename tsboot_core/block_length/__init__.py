"""Variance against block length, and the rules that choose a length."""
