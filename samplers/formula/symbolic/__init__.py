"""Third stage: simplifying a tree, and taking its logarithm and derivatives."""
