"""Validation: one small function for each rule."""
