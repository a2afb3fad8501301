"""Hamiltonian: scenes and examples."""
