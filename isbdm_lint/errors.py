"""The errors that stop a run, or the reading of one file."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from isbdm_lint.finding import Fix


class UsageError(Exception):
    """The run cannot be made. The message is one line that says why and what to do."""


class ReadError(Exception):
    """A text cannot be read as the site reads it."""

    def __init__(self, start: int, end: int, message: str, help: str, remedy: "Fix | None" = None) -> None:
        """`remedy` is the change that the help names, if it can be written."""
        super().__init__(start, end, message, help)
        self.span = (start, end)
        self.message = message
        self.help = help
        self.remedy = remedy


class LimitError(ReadError):
    """A text passes one of the limits in `isbdm_lint.limits`."""

    def __init__(self, offset: int, what: str) -> None:
        super().__init__(offset, offset, f"The file passes a limit: {what}", "Simplify or split the file.")


def describe_defect(error: Exception) -> str:
    """Say in one line what went wrong in the linter itself, and where."""
    place = ""
    trace = error.__traceback__
    while trace:
        module = trace.tb_frame.f_globals.get("__name__", "")
        if module.startswith("isbdm_lint"):
            place = f" in {module}, line {trace.tb_lineno}"
        trace = trace.tb_next
    return f"{type(error).__name__}{place}: {str(error)[:200]}"


def defect_message(defect: str) -> str:
    """Word an error of the linter's own, with a request to report it."""
    return f"a defect in isbdm-lint, please report it: {defect}"
