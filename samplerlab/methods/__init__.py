"""One folder per page, named for its route: its scenes, examples and special controls."""
