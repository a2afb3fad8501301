"""Inverse CDF: scenes and examples."""
