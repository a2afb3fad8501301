"""Plain Monte Carlo integration."""
