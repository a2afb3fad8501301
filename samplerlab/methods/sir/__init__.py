"""Importance resampling: scenes and examples."""
