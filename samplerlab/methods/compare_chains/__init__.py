"""Compare chains: scenes and examples."""
