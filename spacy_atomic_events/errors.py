"""The one exception that a user's input, file or pipeline can cause."""


class AtomicEventsError(ValueError):
    """Its message names the cause and the fix, so a command prints it without a traceback."""
