"""Links and anchors that lead nowhere."""

from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.advice.addresses import Suggestion
from isbdm_lint.advice.anchor_repair import may_make_anchors, suggest_anchor
from isbdm_lint.advice.import_repair import BrokenImport, broken_imports
from isbdm_lint.advice.link_repair import suggest_target
from isbdm_lint.advice.unread_concepts import unread_concept_file
from isbdm_lint.edits.escaping import unsafe_rewrite
from isbdm_lint.files.paths import request_of
from isbdm_lint.finding import Finding, Fix, Related, as_choices
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.reading.page import Link, Slot
from isbdm_lint.relations.elements import has_own_id
from isbdm_lint.relations.links import ResolvedLink, broken_links_of
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.editions import Doc
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.mentions import ResolvedMention, mentions_outside
from isbdm_lint.targets.resolution import is_file_link, split_url
from isbdm_lint.text import clipped, comparable, listed, quoted, unquote

from ._link_causes import help_for_lost_file, hidden_character, known_cause
from ._refused_addresses import refused_address
from .routes import name_that_stops_the_build


def _broken_outside(site: Site) -> Iterator[Finding]:
    """Report the broken addresses in the configuration, the sidebars and the categories."""
    for named in mentions_outside(site):
        if not named.collection and named.target.state == "missing":
            yield _in_menu_or_redirect(site, named, f"{clipped(named.mention.value)} leads to no page")


def _anchors_outside(site: Site) -> Iterator[Finding]:
    """Report the missing anchors in the configuration, the sidebars and the categories."""
    for named in mentions_outside(site):
        target = named.target
        if target.doc and target.state == "no-anchor":
            yield _in_menu_or_redirect(site, named, f"{target.doc.page.path} has no anchor #{clipped(target.fragment)}")


@page_rule("error", "unsafe", beyond_pages=_broken_outside)
def broken_link(site: Site, page: Page) -> Iterator[Finding]:
    """A link, image or import whose target does not exist: in a page, the sidebars, a menu or a redirect.

    Case matters, and a route does not end in `.html`. Another site's address is never followed, but must be a URL.
    The repair is made only if one target fits. List routes that the linter cannot see under `extra-routes`.

    Wrong:

        <InLink href="/attributes/1022.html">has category of carrier</InLink>

    Right:

        <InLink href="/docs/attributes/1022">has category of carrier</InLink>
    """
    yield from name_that_stops_the_build(site, page)
    for resolved, shown_on in broken_links_of(site, page):
        if resolved.target.state == "missing":
            yield _link_to_nothing(site, page, resolved, shown_on)
    concept_file = unread_concept_file(site, page)
    if concept_file and concept_file.is_absent:
        folder = next(iter(site.settings.site.static_directories), "static")
        yield Finding(
            concept_file.span,
            f"The file of concepts, {clipped(concept_file.url)}, does not exist",
            help=f"Correct the address, or put the file under {folder}/.",
            subject=concept_file.url,
        )
    for broken in broken_imports(site, page):
        yield _import_of_nothing(site, page, broken)


@page_rule("error", "unsafe", beyond_pages=_anchors_outside)
def broken_anchor(site: Site, page: Page) -> Iterator[Finding]:
    """A link to a place on a page that the page does not have.

    Anchors come from headings below level 1, `id` attributes and concepts, in partials too. Rewording a heading
    changes its anchor, unless it has an `{#id}`.

    Wrong:

        [Number of units](/docs/assess#Number-Of-Units)

    Right:

        [Number of units](/docs/assess#number-of-units)
    """
    own_doc = site.docs[page.path]
    for resolved, shown_on in broken_links_of(site, page):
        target = resolved.target
        if target.state != "no-anchor" or not target.doc:
            continue
        other = target.doc.page
        where = "This page" if other is page else other.path
        help = "Correct what follows the #, or give the heading that anchor: `## Heading {#anchor}`."
        if may_make_anchors(site, other):
            help += " If a component makes the anchor, list it under `extra-routes` in isbdm-lint.toml."
        message = f"{where} has no anchor #{clipped(target.fragment)}{_where_shown(own_doc, shown_on)}"
        finding = _finding_at_address(resolved.link, message, help)
        if shown_on is own_doc:
            finding = _with_suggestions(site, page, resolved.link, finding, suggest_anchor(site, resolved, other))
        yield finding


def _link_to_nothing(site: Site, page: Page, resolved: ResolvedLink, shown_on: Doc) -> Finding:
    own_doc = site.docs[page.path]
    link = resolved.link
    target = resolved.target
    assert link.slot
    is_parsed = link.kind in ("markdown", "definition") and own_doc.source.collection.content.plugin != "pages"
    refused = refused_address(link.url, target, is_read_by_the_build=is_parsed)
    if refused and link.slot.start == link.start:
        help = "An address in the text becomes a link. Put a space after it, or backticks around a mere example."
        return _finding_at_address(link, refused.message, help)
    if cause := refused or known_cause(site, shown_on, own_doc, link, target):
        finding = _finding_at_address(link, cause.message + _where_shown(own_doc, shown_on), cause.help)
        return replace(finding, fix=_fix_to_address(link.slot, cause.url, page.text)) if cause.url else finding
    message = f"{clipped(link.url)} leads to no page or file"
    if not link.url.startswith("/") and target.address.startswith("/") and link.kind != "image":
        message += f" (it is read as {clipped(target.address)})"
    help = "Correct the address, or remove the link."
    if is_file_link(link.kind, split_url(link.url)[0]) and len(site.editions) > 1:
        help += " Between translated and untranslated files, leave out the ./ or ../ and start at the top."
    finding = _finding_at_address(link, message + _where_shown(own_doc, shown_on), help)
    if shown_on is not own_doc:
        return finding
    return _with_suggestions(site, page, link, finding, suggest_target(site, own_doc, resolved))


def _finding_at_address(link: Link, message: str, help: str) -> Finding:
    assert link.slot
    return Finding(link.slot.span, message, help=help, subject=link.url, holder=link.start)


def _where_shown(own_doc: Doc, shown_on: Doc) -> str:
    """Return the end of the message for a link that is broken only where another page or locale shows it."""
    if shown_on.locale != own_doc.locale:
        return f", in the `{shown_on.locale}` locale"
    if shown_on is not own_doc:
        return f", where {shown_on.page.path} shows this partial"
    return ""


def _with_suggestions(site: Site, page: Page, link: Link, finding: Finding, suggestions: list[Suggestion]) -> Finding:
    """Give a finding the repair that is sure, or else the addresses that an editor may choose between."""
    if not suggestions or not link.slot:
        return finding
    first = suggestions[0]
    if first.page and first.page is not page and len(suggestions) == 1:
        finding = replace(finding, related=Related(first.page.path, first.page.title_span, "the likely target"))
    hidden = hidden_character(unquote(first.url))
    if hidden and comparable(unquote(first.url)) == comparable(link.url):
        return replace(finding, help=f"The target's name holds {hidden}, which cannot be seen. Take it out there.")
    if first.page and not first.is_sure and not has_own_id(first.page):
        help = f"The link may be right: first correct the `id` in {first.page.path}, which makes its address."
        return replace(finding, help=help)
    names = [_address_with_title(suggestion, page) for suggestion in suggestions]
    fixes = [
        unsafe_rewrite(f"Change the address to {name}", link.slot, suggestion.url, page.text)
        for suggestion, name in zip(suggestions, names, strict=True)
    ]
    needs_unknown_base_url = link.kind == "html" and "site.base-url" in site.settings.unknown
    if first.is_sure and not needs_unknown_base_url:
        return replace(finding, help=f"Change it to {names[0]}.", fix=fixes[0])
    choices = () if needs_unknown_base_url else as_choices(*fixes)
    return replace(finding, help=f"Did you mean {listed(names, 'or')}?", choices=choices)


def _address_with_title(suggestion: Suggestion, linking_page: Page) -> str:
    page = suggestion.page
    if page and page is not linking_page and page.title:
        return f"{suggestion.url} ({quoted(page.title)})"
    return suggestion.url


def _fix_to_address(slot: Slot, url: str, source: str) -> Fix | None:
    return unsafe_rewrite(f"Change the address to {clipped(url)}", slot, url, source)


def _in_menu_or_redirect(site: Site, named: ResolvedMention, message: str) -> Finding:
    """Report an address that has no page of its own. It is judged as if it stood on any."""
    mention = named.mention
    target = named.target
    help = "Correct the address, or remove the entry."
    finding = Finding(mention.slot.span, message, help=help, subject=mention.value, path=named.path)
    any_doc = next(iter(site.editions[site.default_locale].docs.values()), None)
    if not any_doc:
        return finding
    source = site.text_of(named.path)
    link = Link("component", mention.value, mention.slot, None, mention.slot.start)
    suggestions = []
    refused = refused_address(mention.value, target, is_read_by_the_build=False)
    if target.doc and target.state == "no-anchor":
        suggestions = suggest_anchor(site, ResolvedLink(link, target, None), target.doc.page)
    elif cause := refused or known_cause(site, any_doc, any_doc, link, target):
        fix = _fix_to_address(mention.slot, cause.url, source) if cause.url.startswith("/") else None
        return replace(finding, message=cause.message, help=cause.help, fix=fix)
    elif mention.value.startswith("/"):
        suggestions = suggest_target(site, any_doc, ResolvedLink(link, target, None))
    if not suggestions:
        return finding
    urls = [suggestion.url for suggestion in suggestions]
    if mention.meaning == "redirect":
        # Unlike a link, it may not repeat the base URL.
        urls = [site.editions[site.default_locale].within(url) or url for url in urls]
    fixes = [_fix_to_address(mention.slot, url, source) for url in urls]
    if suggestions[0].is_sure:
        return replace(finding, help=f"Change it to {urls[0]}.", fix=fixes[0])
    return replace(finding, help=f"Did you mean {listed(urls, 'or')}?", choices=as_choices(*fixes))


def _import_of_nothing(site: Site, page: Page, broken: BrokenImport) -> Finding:
    statement = broken.statement
    request = request_of(statement.source)
    if broken.file:
        message = f"The imported file {clipped(broken.file)} does not exist{STOPS}"
    elif request:
        message = f"No package or file is called {clipped(request)}{STOPS}"
    else:
        message = f"No file is named{STOPS}"
    finding = Finding(statement.span, message, help="Correct its name, or remove the import.", subject=statement.source)
    if broken.file and (help := help_for_lost_file(site, broken.file)):
        return replace(finding, help=help)
    if not broken.meant:
        return finding
    loaders, _, query = statement.source.rpartition(request)
    fixes = [
        unsafe_rewrite(f"Import {meant}", statement.slot, loaders + meant + query, page.text)
        for meant in broken.meant[:4]
    ]
    if len(broken.meant) > 1:
        return replace(finding, help=f"Did you mean {listed(broken.meant, 'or', 4)}?", choices=as_choices(*fixes))
    meant = broken.meant[0]
    help = f"Change it to {meant}: case matters." if meant.lower() == request.lower() else f"Change it to {meant}."
    return replace(finding, help=help, fix=fixes[0])
