"""The store, the worker, the REST API and the command line."""

import gc

# At Python's usual threshold, collecting takes a fifth of each process's start.
gc.set_threshold(20_000)
