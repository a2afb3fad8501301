"""Second stage: from tokens to a tree."""
