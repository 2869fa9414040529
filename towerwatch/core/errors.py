"""The one error that bad input raises."""


class InputError(ValueError):
    """A file, record or setting cannot be used. The message is one line that names the cause."""


def require_type(value: object, kind: type, maker: str) -> None:
    """For the public functions: the commands take a path where these take what it holds."""
    if not isinstance(value, kind):
        raise TypeError(f"give a {kind.__name__}, from {maker}(), not a {type(value).__name__}")
