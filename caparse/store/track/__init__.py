"""From the documents of one action, and the decisions on them, to its record, history and status."""
