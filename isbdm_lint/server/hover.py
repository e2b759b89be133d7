"""What is shown of a page, or of a front matter key, under the pointer."""

import re
from collections.abc import Iterator

from lsprotocol import types as lsp

from isbdm_lint.edits.escaping import markdown_text
from isbdm_lint.finding import Span
from isbdm_lint.reading.records import Field, read_element, read_vocabulary
from isbdm_lint.relations.hierarchy import ancestry
from isbdm_lint.rules.validation import schema_for
from isbdm_lint.server.editor import Editor
from isbdm_lint.server.references import own_title_at, page_reference_at
from isbdm_lint.server.view import View
from isbdm_lint.site.concepts import concepts_of
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page
from isbdm_lint.site.publishing import published_uri
from isbdm_lint.targets.anchors import anchors_of
from isbdm_lint.text import counted, listed, tidy

_ESCAPE_OR_MARK = re.compile(r"\\(?P<escaped>.)|\*\*|`")


def hover(view: View, page: Page, offset: int) -> lsp.Hover | None:
    """Describe what the link, the element's title or the key at an offset stands for."""
    span, description = _subject_at(view.site, page, offset)
    if not description:
        return None
    contents = for_editor(view.editor, "text_document.hover.content_format", description)
    return lsp.Hover(contents, view.location(page.path, span).range)


def for_editor(editor: Editor, formats: str, markdown: str) -> lsp.MarkupContent | str:
    """Return a description as Markdown if that is among the `formats` that the editor takes, or else as plain text."""
    if editor.takes(formats, lsp.MarkupKind.Markdown):
        return lsp.MarkupContent(lsp.MarkupKind.Markdown, markdown)
    return _ESCAPE_OR_MARK.sub(r"\g<escaped>", markdown)


def _subject_at(site: Site, page: Page, offset: int) -> tuple[Span, str]:
    """Return the place of what is at an offset, and its description, which is empty if there is nothing to say."""
    if reference := page_reference_at(site, page, offset):
        return reference.span, describe_page(site, reference.target, reference.anchor)
    if page.kind == "element" and (title_span := own_title_at(page, offset)):
        return title_span, describe_page(site, page)
    if offset < page.head.end:
        for field in _keys_under(Field(page.head, ())):
            if field.key_span[0] <= offset < field.key_span[1]:
                schema = schema_for(page.kind, site.settings, site.configuration.schemas)
                return field.key_span, schema.description(field.key)
    return (offset, offset), ""


def _keys_under(field: Field) -> Iterator[Field]:
    """Yield each key inside a value of the front matter, at any depth."""
    if isinstance(field.value, dict):
        for name in field.value:
            yield field.inner(name)
            yield from _keys_under(field.inner(name))
    elif isinstance(field.value, list):
        for item in field.items():
            yield from _keys_under(item)


def describe_page(site: Site, page: Page, anchor: str = "") -> str:
    """Describe a page, or a place on it, in Markdown."""
    return "\n\n".join(paragraph for paragraph in _paragraphs_about(site, page, anchor) if paragraph)


def _paragraphs_about(site: Site, page: Page, anchor: str) -> list[str]:
    """Return, in Markdown, what is shown on hovering over a link to a page or to an anchor on it."""
    title = _escaped_for_markdown(page.title or page.path)
    concepts = concepts_of(site, page)
    for concept in concepts:
        if concept.anchor == anchor:
            texts = [_in_first_language(concept.definition), _in_first_language(concept.scope_note)]
            return [f"**{_escaped_for_markdown(concept.name)}**, in {title}", *map(_escaped_for_markdown, texts)]
    if heading := (anchors_of(site, page) or {}).get(anchor):
        return [f"**{_escaped_for_markdown(heading)}**, in {title}"]
    if page.kind == "element":
        return _paragraphs_about_element(site, page)
    paragraphs = [f"**{title}**", _escaped_for_markdown(read_vocabulary(page.head).description.text)]
    if concepts:
        names = listed(_escaped_for_markdown(concept.name) for concept in concepts)
        paragraphs.append(f"{counted(len(concepts), 'concept')}: {names}")
    return paragraphs


def _paragraphs_about_element(site: Site, page: Page) -> list[str]:
    element = read_element(page.head)
    title = f"**{_escaped_for_markdown(page.title or page.path)}**"
    facts = {
        "Domain": element.domain.text,
        "Range": element.range.text,
        "Super-types": "; ".join(above.title for above in ancestry(site, page)),
    }
    return [
        f"{title} (deprecated)" if element.is_deprecated else title,
        _escaped_for_markdown(element.definition.text),
        _escaped_for_markdown(element.scope_note.text),
        "\n".join(f"- {name}: {_escaped_for_markdown(value)}" for name, value in facts.items() if value),
        "" if page.fault else f"`{published_uri(element, site.settings.namespaces)}`",
    ]


def _in_first_language(by_language: dict[str, str]) -> str:
    return next(iter(by_language.values()), "")


def _escaped_for_markdown(text: str) -> str:
    return markdown_text(tidy(text))
