"""Methods that propose a point and keep it or throw it away."""
