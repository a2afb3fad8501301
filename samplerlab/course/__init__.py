"""Pages and lessons as static files, with their runs computed ahead."""
