"""Generators of uniform numbers."""
