"""RDF that exists outside the pages, as a rule sees it."""

from msgspec import Struct

from isbdm_lint.rdf.columns import Header
from isbdm_lint.rdf.terms import Format, Term
from isbdm_lint.reading.sheets import SheetRow

Triples = dict[str, set[tuple[str, Term]]]
"""Predicates and objects, by subject."""


class NotFetched(Exception):
    """A text cannot be read without the network."""

    def __init__(self, message: str, help: str) -> None:
        super().__init__(message, help)
        self.message = message
        self.help = help


class Serialization(Struct, frozen=True):
    format: Format
    name: str
    """Its file, relative to the site."""
    text: str
    triples: Triples = {}
    undefined_keys: tuple[str, ...] = ()
    """JSON-LD keys that the context does not define, which a processor drops."""
    problem: str = ""
    """Why there are no triples, as the end of a sentence about the text."""
    help: str = ""
    invalid_names: tuple[str, ...] = ()
    """IRIs and language tags that cannot be such, as the text has them. A processor drops or alters them."""
    notices: tuple[str, ...] = ()


class SheetTable(Struct, frozen=True):
    title: str
    """Its worksheet, where there are several."""
    head: SheetRow
    header: Header
    rows: list[SheetRow]


class Workbook(Struct, frozen=True):
    name: str
    text: str
    """For an .xlsx file, a line for each row."""
    tables: list[SheetTable] = []
    notices: tuple[str, ...] = ()
    """What is passed over."""
    worksheet_starts: tuple[int, ...] = ()
    problem: str = ""
    help: str = ""


class BuiltPage(Struct, frozen=True):
    name: str
    blocks: dict[Format, Serialization] | None
    """None if the build has no such file."""
