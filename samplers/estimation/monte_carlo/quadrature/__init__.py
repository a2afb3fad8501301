"""Exact integrals over a rectangle, and over each stratum: right, divergent or unknown."""
