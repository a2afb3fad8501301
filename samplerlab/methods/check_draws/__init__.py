"""Checking draws from a visitor's own sampler."""
