"""The public `Store` and what its methods return. The command line calls the same code."""
