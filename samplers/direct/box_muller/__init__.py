"""The Box–Muller transform."""
