"""Tailored envelopes: scenes and examples."""
