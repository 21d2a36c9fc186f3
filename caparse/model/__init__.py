"""The records: frozen pydantic types that every other stage shares."""
