"""Methods that turn uniform numbers straight into draws."""
