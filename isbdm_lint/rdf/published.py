"""RDF that exists outside the pages, as a rule sees it."""

from msgspec import Struct

from isbdm_lint.rdf.terms import Format, Term

Triples = dict[str, set[tuple[str, Term]]]
"""Predicates and objects, by subject."""
BLANK_NODE = "_:blank"
"""Stands for every resource that has no URI."""


class NotFetchedError(Exception):
    """A text cannot be read without the network."""

    def __init__(self, message: str, help: str) -> None:
        super().__init__(message, help)
        self.message = message
        self.help = help


class Serialization(Struct, frozen=True):
    """A file or a code block of RDF, and what it says."""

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


class BuiltPage(Struct, frozen=True):
    name: str
    """Its file, relative to the build."""
    blocks: dict[Format, Serialization] | None
    """None if the build has no such file."""
