"""The errors that are not bugs."""


class InputError(Exception):
    """Input that is refused. The message gives the place, the cause and a remedy."""


class OutOfRange(InputError):
    """A method was asked for something outside its range. A member that meets it is `unchecked`."""
