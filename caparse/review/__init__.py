"""The review page: every action beside its source, as a file to mail or served for deciding."""
