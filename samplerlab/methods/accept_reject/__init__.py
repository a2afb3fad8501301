"""Accept–reject: scenes and examples."""
