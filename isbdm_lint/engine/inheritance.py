"""A finding that the baseline accepts in a page is accepted in the page's copies, in a locale or a release."""

from collections import Counter
from functools import cache, partial

from isbdm_lint.engine.identity import Identity, former_identities, identity, normal_identity
from isbdm_lint.finding import Finding, LinkSubject
from isbdm_lint.site.counterparts import copied_from
from isbdm_lint.site.model import Site
from isbdm_lint.text import composed


def accepted_with_copies(
    site: Site, findings: list[Finding], entries: list[Identity | None], counts: Counter[Identity]
) -> list[bool]:
    """Say of each finding whether it is accepted: by its own entry in `entries`, or as the copy of one that is.

    `counts` is the whole baseline. Each copy may have a fault as often as its source may.
    """
    sources_of = cache(partial(copied_from, site))

    def in_original(entry: Identity) -> Identity:
        """Where a subject names a link's target, have it name the original of that in the current version."""
        link = LinkSubject.parse(entry.subject)
        originals = sources_of(link.path)
        if not originals:
            return entry
        return normal_identity(entry.path, entry.rule, str(link._replace(path=originals[-1])))

    accepted = [entry is not None for entry in entries]
    in_copies = [index for index, finding in enumerate(findings) if not accepted[index] and sources_of(finding.path)]
    if not in_copies:
        return accepted
    # An entry counts under its finding's present identity too, which differs after a move by hand.
    stored: Counter[Identity] = Counter()
    for entry, count in counts.items():
        stored[in_original(entry)] += count
    taken = Counter(in_original(identity(finding)) for finding, entry in zip(findings, entries, strict=True) if entry)
    allowed = stored | taken
    for index in in_copies:
        finding = findings[index]
        own = in_original(identity(finding))
        names = [own, *map(in_original, former_identities(finding))]
        files = [finding.path, *sources_of(finding.path)]
        most = max(allowed[name._replace(path=composed(file))] for name in names for file in files)
        if taken[own] < most:
            taken[own] += 1
            accepted[index] = True
    return accepted
