"""Three samplers as the dimension grows."""
