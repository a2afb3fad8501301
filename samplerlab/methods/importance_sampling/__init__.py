"""Importance sampling: scenes and examples."""
