"""Monte Carlo integration, in one variable or two, and ways to reduce its variance."""
