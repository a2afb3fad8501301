"""Gibbs: scenes and examples."""
