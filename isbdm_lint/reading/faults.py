"""A reader's error as the finding that a page carries."""

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Finding


def fault_of(error: ReadError, rule: str) -> Finding:
    rule = "unreadable-file" if isinstance(error, LimitError) else rule
    return Finding(error.span, error.message, error.help, rule=rule)
