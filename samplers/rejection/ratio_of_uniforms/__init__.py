"""The ratio of uniforms."""
