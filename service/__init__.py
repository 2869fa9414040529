"""The store, the worker, the REST API and the command line."""
