"""A reader's error as the finding that a page carries."""

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Finding, as_choices


def fault_of(error: ReadError, rule: str) -> Finding:
    """Turn the error of a file that cannot be read into a finding.

    Its remedy is only offered in the editor: `--fix` cannot check an edit to a page that it could not read.
    """
    rule = "unreadable-file" if isinstance(error, LimitError) else rule
    return Finding(error.span, error.message, help=error.help, rule=rule, choices=as_choices(error.remedy))
