"""Laws in two variables, and their numerical integration."""
