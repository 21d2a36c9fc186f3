"""Worker processes and the store."""
