"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, record or setting cannot be used. The message is one line that names the cause."""
