"""What every method is built on: runs, findings, checks, randomness and error bars."""
