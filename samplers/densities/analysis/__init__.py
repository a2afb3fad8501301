"""The numerical engine: finding, integrating and maximising a function's mass, in logs."""
