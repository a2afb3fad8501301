"""Metropolis–Hastings on the line."""
