"""Bootstrap: scenes and examples."""
