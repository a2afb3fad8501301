"""Monte Carlo samplers as pure functions, each with its exact answers."""
