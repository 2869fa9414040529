"""The documents that the service takes and gives: in the API, in webhooks and with `--json`."""
