"""What is published for an element, where that depends on the settings or on the page's locale."""

import re

from isbdm_lint.reading.records import Element, UriEntry, uri_entries
from isbdm_lint.settings.model import Namespaces

LANGUAGE_TAG = re.compile(r"[A-Za-z]+(?:-[A-Za-z0-9]+)*")


def local_name(element: Element, namespaces: Namespaces) -> str:
    """Return the end of an element's URI, such as `P1025`."""
    prefix = namespaces.class_prefix if element.is_class else namespaces.property_prefix
    return prefix + element.id.text


def published_uri(element: Element, namespaces: Namespaces) -> str:
    """Return the URI that the page gives the element, or else the one that is made from its id."""
    return element.uri.text or namespaces.elements + local_name(element, namespaces)


def published_language(element: Element, locale: str) -> str:
    """Return the language tag of an element's texts: the one that the page gives, or else its locale's."""
    if LANGUAGE_TAG.fullmatch(element.language.text):
        return element.language.text
    return locale.replace("_", "-")


def other_super_types(element: Element, namespaces: Namespaces) -> list[UriEntry]:
    """Return the super-types that `subPropertyOf` does not name, in either namespace."""

    def without_namespace(entry: UriEntry) -> str:
        return entry.uri.text.removeprefix(namespaces.reference).removeprefix(namespaces.elements)

    named = {without_namespace(entry) for entry in uri_entries(element.sub_property_of)}
    super_types = uri_entries(element.super_types)
    return [entry for entry in super_types if entry.uri.text and without_namespace(entry) not in named]
