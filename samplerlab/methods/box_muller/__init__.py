"""Box–Muller: scenes and examples."""
