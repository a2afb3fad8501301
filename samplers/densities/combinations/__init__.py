"""Laws built from other laws, or from a table."""
