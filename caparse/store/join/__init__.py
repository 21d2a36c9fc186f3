"""Which documents are about the same corporate action. Pure functions of a set of records."""
