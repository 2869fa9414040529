"""From the stamps of a file to one clock for all its channels."""
