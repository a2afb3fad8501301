"""Uniform generators: scenes and examples."""
