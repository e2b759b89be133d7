"""What a site is compared with."""

from typing import TYPE_CHECKING

from msgspec import Struct

from isbdm_lint.site.model import Site

if TYPE_CHECKING:
    from isbdm_lint.rdf.published import BuiltPage, Serialization
    from isbdm_lint.sheets.tables import Workbook


class Inputs(Struct):
    built: "dict[str, BuiltPage] | None" = None
    """Each element's page in the build, by its source's path."""
    rdf_files: "list[Serialization | Workbook]" = []
    earlier: Site | None = None
    """The site at the commit `since_commit`."""
    since: str = ""
    """The value of `--since`, as it was typed."""
    since_commit: str = ""
    since_name: str = ""
    """What a report calls that commit: "v1.0", or "1a2b3c4d5e, where this branch left main"."""
