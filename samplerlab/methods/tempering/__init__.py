"""The page on parallel tempering and simulated annealing."""
