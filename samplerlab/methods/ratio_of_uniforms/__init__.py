"""Ratio of uniforms: scenes and examples."""
