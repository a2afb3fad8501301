"""Accept–reject."""
