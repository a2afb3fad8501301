"""Compare estimators: scenes and examples."""
