"""What the chains on the plane share."""
