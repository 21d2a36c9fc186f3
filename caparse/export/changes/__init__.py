"""Sending a receiver only what it has not had."""
