"""One module per method, each turning a run into a scene for the player."""
