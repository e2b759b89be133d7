"""What an element's own front matter says of it."""

import re
from collections.abc import Iterator

from isbdm_lint.reading.page import Head, Key, as_text
from isbdm_lint.settings.model import Namespaces

VERSION_KEYS = ("deprecatedInVersion", "willBeRemovedInVersion")
LANGUAGE_TAG = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")


def is_class(head: Head) -> bool:
    return head.text("RDF", "type") == "Class"


def is_deprecated(head: Head) -> bool:
    return head.flag("deprecated") or head.get("RDF", "status") == "Deprecated"


def local_name(head: Head, namespaces: Namespaces) -> str:
    return (namespaces.class_prefix if is_class(head) else namespaces.property_prefix) + head.text("id")


def published_uri(head: Head, namespaces: Namespaces) -> str:
    return head.text("RDF", "uri") or namespaces.elements + local_name(head, namespaces)


def language_of(head: Head, locale: str) -> str:
    language = head.text("RDF", "language")
    return language if LANGUAGE_TAG.fullmatch(language) else locale.replace("_", "-")


def label_key(head: Head) -> Key:
    return ("RDF", "label") if head.text("RDF", "label") else ("title",)


def other_super_types(head: Head, namespaces: Namespaces) -> list[tuple[Key, str]]:
    """Return the super-types that `RDF.subPropertyOf` does not name, in either namespace."""

    def local(uri: str) -> str:
        return uri.removeprefix(namespaces.reference).removeprefix(namespaces.elements)

    named = {local(uri) for _, uri in uris_in(head, "subPropertyOf")}
    return [(key, uri) for key, uri in uris_in(head, "elementSuperType") if uri and local(uri) not in named]


def uris_in(head: Head, name: str) -> Iterator[tuple[Key, str]]:
    """Yield the place and the URI of each entry under a key of `RDF`."""
    value = head.get("RDF", name)
    entries = enumerate(value) if isinstance(value, list) else [(None, value)] if value else []
    for index, entry in entries:
        key: Key = ("RDF", name) if index is None else ("RDF", name, index)
        yield key, as_text(entry.get("uri") if isinstance(entry, dict) else entry)
