"""Transformations: scenes and examples."""
