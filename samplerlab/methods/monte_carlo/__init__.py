"""Monte Carlo integrals: scenes and examples."""
