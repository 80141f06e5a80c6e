"""The package's exceptions and its warning."""

import inspect
import warnings


class WolfnetError(Exception):
    """The command is missing, or it failed."""


class WolfnetInputError(WolfnetError, ValueError):
    """The data or a parameter was refused."""


class WolfnetWarning(UserWarning):
    """A warning of the command."""


def warn(message: str) -> None:
    """Issue a warning that points at the first caller outside this package."""
    level = 1
    frame = inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame = frame.f_back
        level += 1
    warnings.warn(message, WolfnetWarning, stacklevel=level)
