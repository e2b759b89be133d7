"""Links that cannot be judged."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.advice.import_repair import uncertain_imports
from isbdm_lint.advice.unread_concepts import unread_concept_file
from isbdm_lint.finding import Finding
from isbdm_lint.reading.page import Slot
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.mentions import ResolvedMention, mentions_in, mentions_outside
from isbdm_lint.targets.unknowns import Uncertainty
from isbdm_lint.text import clipped


def _unchecked_finding(slot: Slot, value: str, uncertainty: Uncertainty, path: str = "") -> Finding:
    return Finding(
        slot.span,
        f"{clipped(value)} cannot be checked: {uncertainty.reason}",
        help=uncertainty.help,
        path=path,
        former_subjects=(value,),
        cause=uncertainty.cause,
    )


def _unchecked_mentions(mentions: list[ResolvedMention]) -> Iterator[Finding]:
    for named in mentions:
        if uncertainty := named.target.uncertainty:
            yield _unchecked_finding(named.mention.slot, named.mention.value, uncertainty, named.path)


def _unchecked_outside_pages(site: Site) -> Iterator[Finding]:
    """Report what cannot be judged in the configuration, the sidebars and the categories."""
    return _unchecked_mentions(mentions_outside(site))


@page_rule("warning", beyond_pages=_unchecked_outside_pages, formerly=("broken-link",))
def unchecked_link(site: Site, page: Page) -> Iterator[Finding]:
    """Links that cannot be judged, once for each cause.

    Their targets are not in the files, but a plugin or a missing folder may supply them to the build. The finding
    stands at the first link, and names the setting that would settle it.

    Wrong, on a site whose catalogue a plugin makes:

        [The catalogue](/catalogue/maps)

    Right: the same link, with this in `isbdm-lint.toml`:

        extra-routes = ["/catalogue/**"]
    """
    for resolved in links_of(site, page):
        if resolved.target.uncertainty and resolved.link.slot:
            finding = _unchecked_finding(resolved.link.slot, resolved.link.url, resolved.target.uncertainty)
            yield replace(finding, holder=resolved.link.start)
    for statement, uncertainty in uncertain_imports(site, page):
        yield _unchecked_finding(statement.slot, statement.source, uncertainty)
    yield from _unchecked_mentions(mentions_in(site, page))
    concept_file = unread_concept_file(site, page)
    if concept_file and not concept_file.is_absent:
        yield Finding(
            concept_file.span,
            f"The concepts in {clipped(concept_file.url)}, and links to them, are not checked: {concept_file.reason}",
            help="Keep it among the static files, as CSV in UTF-8.",
            subject=concept_file.url,
        )
