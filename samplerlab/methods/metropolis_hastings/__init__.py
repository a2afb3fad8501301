"""Metropolis–Hastings: scenes and examples."""
