"""Chains that follow the gradient: MALA, HMC and NUTS."""
