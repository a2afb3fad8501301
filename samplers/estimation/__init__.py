"""Estimating expectations, and resampling."""
