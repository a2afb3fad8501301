"""Parallel tempering, and simulated annealing on the same heated laws."""
