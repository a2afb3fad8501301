"""Inversion of the CDF."""
