"""Failures that are shown to the user as a message, without a traceback."""


class FadeoutError(Exception):
    """A failure the user can mend. The message names the cause and the fix."""


class InputError(FadeoutError, ValueError):
    """A file, key or argument is wrong."""


class UnreachableError(InputError):
    """A well-formed request that no network or method can meet. Sweeps record it and go on."""


class StorageError(FadeoutError):
    """A stored file cannot be written or read."""
