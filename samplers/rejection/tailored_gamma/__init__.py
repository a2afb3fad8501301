"""Rejection for a gamma law with a shape below 1."""
