"""Making a law from text, a Python function or a SciPy distribution."""
