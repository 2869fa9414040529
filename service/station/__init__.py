"""A station that speaks to the API. Nothing here knows of the database."""
