"""Squeezed rejection."""
