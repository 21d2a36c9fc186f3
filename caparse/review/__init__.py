"""The review page: one HTML file with every action beside its source."""
