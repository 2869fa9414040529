"""Messages: the `sender` takes them from the outbox, to a `webhook` or to `people`."""

import logging

# They log URLs, which hold secrets.
for _library in map(logging.getLogger, ("apprise", "httpcore", "httpx", "urllib3")):
    _library.propagate = False
    _library.addHandler(logging.NullHandler())
