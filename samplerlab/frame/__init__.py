"""A page as a pure function: settings → controls and one sampler call → form and picture."""
