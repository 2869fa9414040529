"""Events on disk, between the trigger and the database."""
