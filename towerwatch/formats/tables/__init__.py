"""Tables of text, as loggers, spreadsheets and people write them."""
