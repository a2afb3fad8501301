"""Rejection for the von Mises law."""
