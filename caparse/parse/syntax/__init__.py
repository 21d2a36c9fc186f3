"""Text to typed terms, and terms to phrase trees, by the grammars."""
