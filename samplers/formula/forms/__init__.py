"""Last stage: a tree as a function of arrays, as a function of one number, and as LaTeX."""
