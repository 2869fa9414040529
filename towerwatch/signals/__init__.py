"""What can be said of a record's channels alone: their quality, cause, windows and spectra."""
