"""Two chains on one target, and the samplers that only run here."""
