"""The store, the worker, the REST API and the command line."""

import atexit
import gc
import sys

# At Python's usual threshold, collecting takes a fifth of each process's start,
gc.set_threshold(20_000)
# and a last collection at its end takes as long again.
atexit.register(gc.freeze)
# httpx loads its own command line, 5 MB of it, unless that import fails.
sys.modules.setdefault("httpx._main", None)  # type: ignore[arg-type]
