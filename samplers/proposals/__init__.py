"""A target beside its proposal: what the proposal misses, and how high f/g gets."""
