"""Records in and out of the store, for the command line and the API alike."""
