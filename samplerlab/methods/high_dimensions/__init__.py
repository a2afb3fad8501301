"""High dimensions: scenes and examples."""
