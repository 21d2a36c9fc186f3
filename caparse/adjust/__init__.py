"""The adjustment engine: pure functions on Decimal."""
