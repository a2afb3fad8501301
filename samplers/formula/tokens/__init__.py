"""First stage: from text to tokens."""
