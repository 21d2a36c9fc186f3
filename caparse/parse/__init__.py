"""Phrases found by the grammars become a `CorporateAction`."""
