"""Eurex corporate-action notices as checked records, and the contract adjustments that follow."""
