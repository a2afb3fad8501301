"""Squeezed rejection: scenes and examples."""
