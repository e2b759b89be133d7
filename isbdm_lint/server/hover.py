"""What is shown of a page, or of a front matter key, under the pointer."""

from lsprotocol import types as lsp

from isbdm_lint.edits.escaping import markdown_text
from isbdm_lint.finding import Span
from isbdm_lint.reading.page import Key
from isbdm_lint.relations.hierarchy import ancestry
from isbdm_lint.rules.validation import schema_for
from isbdm_lint.server.mentions import mention_at, own_title_at
from isbdm_lint.server.view import View
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.element_keys import is_deprecated, published_uri
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.text import counted, listed, tidy


def hover(view: View, page: Page, offset: int) -> lsp.Hover | None:
    span: Span | None
    if mention := mention_at(view.site, page, offset):
        span, text = mention.span, card(view.site, mention.target, mention.anchor)
    elif page.kind == "element" and (span := own_title_at(page, offset)):
        text = card(view.site, page)
    else:
        span, text = _key_at(view.site, page, offset)
    if not span or not text:
        return None
    return lsp.Hover(markup(text), None if page.path in view.live.held else view.lines(page.path).range(span))


def markup(text: str) -> lsp.MarkupContent:
    return lsp.MarkupContent(lsp.MarkupKind.Markdown, text)


def card(site: Site, page: Page, anchor: str = "") -> str:
    """Describe a page, or a place on it, in Markdown."""
    title, concepts = _shown(page.title or page.path), concepts_of(site, page)
    if concept := next((concept for concept in concepts if concept.anchor == anchor), None):
        texts = (next(iter(by_language.values()), "") for by_language in (concept.definition, concept.scope_note))
        parts = [f"**{_shown(concept.name)}**, in {title}", *map(_shown, texts)]
    elif heading := (anchors_of(site, page) or {}).get(anchor):
        parts = [f"**{_shown(heading)}**, in {title}"]
    elif page.kind == "element":
        parts = _element(site, page)
    else:
        parts = [f"**{title}**", _shown(page.head.text("description"))]
        if concepts:
            parts.append(f"{counted(len(concepts), 'concept')}: {listed(_shown(c.name) for c in concepts)}")
    return "\n\n".join(filter(None, parts))


def _element(site: Site, page: Page) -> list[str]:
    head = page.head
    facts = {
        "Domain": head.text("RDF", "domain"),
        "Range": head.text("RDF", "range"),
        "Super-types": "; ".join(above.title for above in ancestry(site, page)),
    }
    return [
        f"**{_shown(page.title or page.path)}**{' (deprecated)' if is_deprecated(head) else ''}",
        _shown(head.text("RDF", "definition")),
        _shown(head.text("RDF", "scopeNote")),
        "\n".join(f"- {name}: {_shown(value)}" for name, value in facts.items() if value),
        "" if page.fault else f"`{published_uri(head, site.settings.namespaces)}`",
    ]


def _shown(text: str) -> str:
    return markdown_text(tidy(text))


def _key_at(site: Site, page: Page, offset: int) -> tuple[Span | None, str]:
    for name, entry in page.head.entries.items():
        key: Key = tuple(int(step) if step.isdecimal() else step for step in name.split("\x1f"))
        if entry.start <= offset < entry.key_end and isinstance(key[-1], str):
            schema = schema_for(page.kind, site.settings, site.configuration.schemas)
            return (entry.start, entry.key_end), schema.description(key)
    return None, ""
