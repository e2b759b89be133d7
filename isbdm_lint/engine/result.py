"""What a finished check of one site has found."""

from msgspec import Struct

from isbdm_lint.finding import Severity
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import Repair
from isbdm_lint.site.model import Site


class Place(Struct, frozen=True):
    path: str
    """Relative to the current folder."""
    repository_path: str
    site_path: str
    line: int
    column: int
    end_line: int
    end_column: int
    source: str
    """The first line, or the part of it around `column`."""
    source_column: int
    """The column at which `source` begins."""

    def __str__(self) -> str:
        return f"{self.path}:{self.line}:{self.column}"


class PlacedFinding(Struct, frozen=True):
    rule: str
    severity: Severity
    place: Place
    message: str
    help: str
    fix: Repair | None
    subject: str
    related: Place | None
    related_message: str


class Result(Struct, frozen=True):
    site: Site
    inputs: Inputs
    entries: list[PlacedFinding]
    """The findings that the baseline does not accept, in the order of their places."""
    files: int
    links: int
    accepted: int
    unneeded: int
    """How many findings the baseline lists that are gone."""
    notices: list[str]
    defects: list[str]
    """Where the linter itself failed."""
    fails: bool
    unchecked: int = 0
    """How many links cannot be judged."""
