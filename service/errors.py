"""The error for surroundings that will not serve: a port, a folder, a database."""


class ServiceError(RuntimeError):
    """The message is one line that names the cause."""
