"""Links and anchors that lead nowhere."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.advice.absences import cause_of, hidden_character
from isbdm_lint.advice.anchor_repair import suggest_anchor
from isbdm_lint.advice.import_faults import broken_imports
from isbdm_lint.advice.link_repair import Suggestion, suggest_target
from isbdm_lint.advice.vocabularies import broken_concept_file
from isbdm_lint.edits.escaping import rewrite
from isbdm_lint.finding import Finding, Related
from isbdm_lint.reading.page import Link
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.relations.links import ResolvedLink, broken_links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.mentions import Named, mentions_outside
from isbdm_lint.targets.resolution import is_file_link, split_url
from isbdm_lint.text import clipped, comparable, listed, quoted, unquote


def _broken_outside(site: Site) -> Iterator[Finding]:
    for named in mentions_outside(site):
        if not named.collection and named.target.state == "missing":
            yield _outside(site, named, f"{clipped(named.mention.value)} leads to no page")


def _anchors_outside(site: Site) -> Iterator[Finding]:
    for named in mentions_outside(site):
        if (doc := named.target.doc) and named.target.state == "no-anchor":
            yield _outside(site, named, f"{doc.page.path} has no anchor #{clipped(named.target.fragment)}")


def _outside(site: Site, named: Named, message: str) -> Finding:
    """An address in a menu or a redirect has no page of its own, so it is judged as if it stood on any."""
    mention, help, fix = named.mention, "Correct the address, or remove the entry.", None
    link = Link("component", mention.value, mention.slot, None, mention.slot.start)
    own_doc = next(iter(site.editions[site.default_locale].docs.values()), None)
    suggestions = []
    if own_doc and named.target.doc and named.target.state == "no-anchor":
        suggestions = suggest_anchor(site, ResolvedLink(link, named.target, None), named.target.doc.page)
    elif own_doc and (cause := cause_of(site, own_doc, own_doc, link, named.target)):
        message, help = cause.message, cause.help
    elif own_doc and mention.value.startswith("/"):
        suggestions = suggest_target(site, own_doc, ResolvedLink(link, named.target, None))
    if suggestions and suggestions[0].is_sure:
        help = f"Change it to {suggestions[0].url}."
        fix = rewrite(mention.slot, suggestions[0].url, site.text_of(named.path), safe=False)
    elif suggestions:
        help = f"Did you mean {listed((suggestion.url for suggestion in suggestions), 'or')}?"
    return Finding(mention.slot.span, message, help, mention.value, fix, path=named.path)


@page_rule("error", "unsafe", beyond_pages=_broken_outside)
def broken_link(site: Site, page: Page) -> Iterator[Finding]:
    """A link, image or import whose target does not exist: in a page, the sidebars, a menu or a redirect.

    Addresses are resolved as the site resolves them: case matters, and a route does not end in `.html`. The
    repair is made only if one target fits the address, or else the label, and the label does not speak
    against it. List routes that the linter cannot see under `extra-routes` in `isbdm-lint.toml`.

    Wrong:

        <InLink href="/attributes/1022.html">has category of carrier</InLink>

    Right:

        <InLink href="/docs/attributes/1022">has category of carrier</InLink>
    """
    own_doc = site.docs[page.path]
    for resolved, shown_on in broken_links_of(site, page):
        link, target = resolved.link, resolved.target
        if target.state != "missing":
            continue
        if cause := cause_of(site, shown_on, own_doc, link, target):
            fix = rewrite(link.slot, cause.url, page.text, safe=False) if link.slot and cause.url else None
            yield replace(_finding(site, page, resolved, shown_on, cause.message, cause.help, []), fix=fix)
            continue
        message, help = (f"{clipped(link.url)} leads to no page or file", "Correct the address, or remove the link.")
        if not link.url.startswith("/") and target.address.startswith("/") and link.kind != "image":
            message += f" (it is read as {clipped(target.address)})"
        suggestions = suggest_target(site, own_doc, resolved) if shown_on is own_doc else []
        if not suggestions and is_file_link(link.kind, split_url(link.url)[0]) and len(site.editions) > 1:
            help += " Between translated and untranslated files, leave out the ./ or ../ and start at the top."
        yield _finding(site, page, resolved, shown_on, message, help, suggestions)
    yield from broken_concept_file(site, page)
    yield from broken_imports(site, page)


@page_rule("error", "unsafe", beyond_pages=_anchors_outside)
def broken_anchor(site: Site, page: Page) -> Iterator[Finding]:
    """A link to a place on a page that the page does not have.

    Anchors come from headings below level 1, from `{#id}`, from `id` attributes, from the partials that a
    page shows, and from a vocabulary's concepts. Rewording a heading changes its anchor, unless it has an
    `{#id}`.

    Wrong:

        [Number of units](/docs/assess#Number-Of-Units)

    Right:

        [Number of units](/docs/assess#number-of-units)
    """
    for resolved, shown_on in broken_links_of(site, page):
        target = resolved.target
        if target.state == "no-anchor" and target.doc:
            other = target.doc.page
            where = "This page" if other is page else other.path
            suggestions = suggest_anchor(site, resolved, other) if shown_on is site.docs[page.path] else []
            help = "Correct what follows the #, or give the heading that anchor: `## Heading {#anchor}`."
            if any(use.name not in site.settings.components for use in other.body.uses):
                help += " If a component makes the anchor, list it under `extra-routes` in isbdm-lint.toml."
            yield _finding(
                site, page, resolved, shown_on, f"{where} has no anchor #{clipped(target.fragment)}", help, suggestions
            )


def _finding(
    site: Site,
    page: Page,
    resolved: ResolvedLink,
    shown_on: Doc,
    message: str,
    help: str,
    suggestions: list[Suggestion],
) -> Finding:
    link, own_doc = resolved.link, site.docs[page.path]
    assert link.slot
    if shown_on.locale != own_doc.locale:
        message += f", in the `{shown_on.locale}` locale"
    elif shown_on is not own_doc:
        message += f", where {shown_on.page.path} shows this partial"
    fix = related = None
    if suggestions:
        first = suggestions[0]
        help = f"Did you mean {listed((_named(s, page) for s in suggestions), 'or')}?"
        if (hidden := hidden_character(unquote(first.url))) and comparable(unquote(first.url)) == comparable(link.url):
            help = f"The target's name holds {hidden}, which cannot be seen. Take it out there."
        elif first.is_sure and not (link.kind == "html" and "site.base-url" in site.settings.unknown):
            help = f"Change it to {_named(first, page)}."
            fix = rewrite(link.slot, first.url, page.text, safe=False)
        elif first.page and not has_own_id(first.page):
            help = f"The link may be right: first correct the `id` in {first.page.path}, which makes its address."
        if first.page and first.page is not page and len(suggestions) == 1:
            related = Related(first.page.path, first.page.title_span, "the likely target")
    return Finding(link.slot.span, message, help, link.url, fix, related, link.start)


def _named(suggestion: Suggestion, linking: Page) -> str:
    page = suggestion.page
    return suggestion.url + (f" ({quoted(page.title)})" if page and page is not linking and page.title else "")
