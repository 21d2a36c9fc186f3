"""The release number, which the store records as the parser's version."""

__version__ = "0.2.0"
