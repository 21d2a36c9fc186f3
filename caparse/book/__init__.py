"""Series files: reading them as users have them, and writing them back adjusted."""
