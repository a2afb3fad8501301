"""Laws built by transforming simpler draws."""
