"""Adaptive rejection: scenes and examples."""
