"""What a scene is, how it is packed for the player, and pieces that several scenes draw."""
