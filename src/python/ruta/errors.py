"""What ruta raises. Each message names the cause."""

from typing import Any


class Error(Exception):
    """Any of the errors below. It can be pickled."""

    code = "bad_input"
    """The kind of fault, such as "missing_value" or "stop_too_heavy"."""
    path = ""
    """Where it is in data that are in memory, such as "stops[3].demand"; else empty."""


class InputError(Error, ValueError):
    """A bad option, bad input, or a file that cannot be written."""


class RoadError(InputError):
    """The routing server is down, slow or talks nonsense."""


class OutputError(InputError):
    """An `output` could not be written after the search. The result is in `plan`."""

    def __init__(self, message: str, plan: Any) -> None:  # noqa: ANN401
        super().__init__(message)
        self.plan = plan

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.plan)


class InfeasibleError(Error):
    """The problem is proved to have no solution."""


class NoSolutionError(Error):
    """None was found within the limit."""

    code = "no_solution"


class InputWarning(UserWarning):
    """A guess of the readers, or something that looks like a mistake."""
