"""Targets on the plane, and the Markov chains that explore them."""
