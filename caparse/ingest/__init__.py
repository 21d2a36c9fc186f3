"""Finding files, parsing them in worker processes, and putting their reports into the store."""
