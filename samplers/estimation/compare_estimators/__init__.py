"""Estimators of one expectation, compared."""
