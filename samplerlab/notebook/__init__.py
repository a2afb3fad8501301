"""The player inside a notebook."""
