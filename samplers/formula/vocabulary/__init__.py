"""The words and signs that a formula may use."""
