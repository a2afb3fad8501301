"""Sampling importance resampling."""
