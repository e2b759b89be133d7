"""What a translation must leave as it is."""

from collections.abc import Iterator

from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Key, dotted
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.element_keys import uris_in
from isbdm_lint.site.model import Site, original_of
from isbdm_lint.site.pages import Page
from isbdm_lint.text import counted, listed

_VALUES: list[Key] = [("id",), ("RDF", "type"), ("RDF", "domain"), ("RDF", "range"), ("RDF", "uri")]
_RELATIVES = ("elementSubType", "elementSuperType", "equivalentProperty", "inverseOf")


@page_rule("error")
def translation_mismatch(site: Site, page: Page) -> Iterator[Finding]:
    """A translated element whose id, type, domain, range or relatives differ from the original's.

    A translation describes the same URI, so only its texts may differ. The names of entities are not
    translated. A translated vocabulary must keep its `uri` and its number of concepts.

    Wrong, in the French page of an element whose domain is Item:

        domain: Work

    Right:

        domain: Item
    """
    home = site.homes[page.path]
    original = original_of(site, home)
    if not original:
        if (
            page.kind == "element"
            and not page.path.startswith(f"{home.source.collection.folder}/")
            and home.locale != site.default_locale
        ):
            message = "This translated element has no original, so the site does not build it"
            yield Finding(page.title_span, message, "Give the file the same name and folder as the original.")
        return
    if original.fault:
        return
    ours, theirs = _facts(site, page, original), _facts(site, original, original)
    for key in (key for key in theirs if ours[key] != theirs[key]):
        message = f"`{dotted(key)}` is {ours[key] or 'empty'} here, but {theirs[key] or 'empty'} in the original"
        related = Related(original.path, original.head.span(*key), "the original")
        help = "Copy it from the original. A translation changes only texts."
        yield Finding(page.head.span(*key), message, help, dotted(key), related=related)


def _facts(site: Site, page: Page, original: Page) -> dict[Key, str]:
    head = page.head
    if original.kind == "element":
        facts = {key: head.text(*key) for key in _VALUES}
        for name in _RELATIVES:
            uris = sorted({uri for _, uri in uris_in(head, name)})
            facts["RDF", name] = listed(uris, most=len(uris))
        return facts
    if original.kind == "vocabulary" and original.head.text("uri"):
        concepts = counted(len(concepts_of(site, page)), "concept")
        return {("uri",): head.text("uri"), ("startCounter",): head.text("startCounter"), ("concepts",): concepts}
    return {}
