"""Text that nobody meant to publish: what a conversion or a template left, and a word typed twice."""

import re
from collections.abc import Iterator
from html.entities import html5

from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.mdx.entities import decode_entities
from isbdm_lint.reading.proofreading.page_text import PageText, Spot, matches

# These names end no word, so they are known even without their & or their semicolon.
_UNMISTAKABLE = re.compile(
    r"quot(?<!aliquot)(?![a-zà-ÿ])|hellip|nbsp|ndash\b|mdash\b|ldquo|rdquo|lsquo|rsquo|laquo|raquo"
)
_SIGNS_OF_UNMISTAKABLE = ("quo", "hellip", "nbsp", "dash")
_BEFORE_SEMICOLON = lazy_pattern(
    r"(?:&#?\w{1,31}|#[0-9]{3,5}|#x[0-9A-Fa-f]{2,5}|&|(?<![0-9])7(?:amp|apos|copy|lt|gt)|(?<![\w&])(?<![0-9] )amp"
    r"|7?[A-Za-z](?:acute|uml|cedil|caron)(?<!subacute)(?<!peracute)|7[A-Za-z](?:grave|circ|tilde))\Z"
)
_NAME_ENDS = ("amp", "apos", "copy", "lt", "gt", "acute", "uml", "cedil", "caron", "grave", "circ", "tilde")
_WITHOUT_SEMICOLON = re.compile(r"&(amp|apos|copy|lt|gt|[A-Za-z](?:acute|grave|uml|cedil|caron|circ|tilde))(?![\w;=])")
_ESCAPE = re.compile(r'\\(?:u[0-9a-fA-F]{4}|"|n(?= ))')
# UTF-8 that was read as Windows-1252, and what a decoder writes for a byte that it does not know.
_MISREAD_BYTES = lazy_pattern("[ÃÂâ\ufffd](?:(?<=[ÃÂ])[\xa1-\xba\xbc-\xbf]|(?<=â)€[™œ˜¦“”\x9d]|(?<=\ufffd)\ufffd*+)")
# `&Eacute;` for `&eacute;`: near a word's end, or after its first letter, where that is not the French L' or D'.
_ACCENTED_CAPITAL = re.compile(r"[ÀÁÄ-ÖØ-Þ](?:(?<=[a-z]{3}.)(?=[a-z]?\b)|(?<=\b[BCE-KM-Z].)(?=[a-z]{3}))")

_TAG_NAME = r"(?:a|b|i|p|br|em|strong|span|div|li|ul|ol|sup|sub|td|tr|details|summary|InLink|OutLink|SeeAlso)"
_WHOLE_TAG = re.compile(rf"</?{_TAG_NAME}(?: [^<>\n]{{0,200}}+|/)?>")
_TAG_WITHOUT_END = re.compile(rf"</{_TAG_NAME}\b(?! ?>)")
_TAG_WITHOUT_START = lazy_pattern(rf"(?<![<\w])(?<!</)(?:{_TAG_NAME}(?<=\w\w)(?: ?/)?)>\Z|(?<!<)/{_TAG_NAME}>\Z")
_ATTRIBUTE = lazy_pattern(r'(?<!\w)(?:className|class|href)="[^"\n]{0,200}+">\Z')

_PLACEHOLDER = re.compile(
    r"(?<![\w?/.#-])(?:XXX++|xxx++|TODO|TB[DC]|FIXME|\?\?\?++|[Ll]orem ipsum|example(?:[A-Z][a-z]++)++"
    r"|\[object Object\])(?![\w/-]|\.\w)"
)
_SIGNS_OF_PLACEHOLDER = ("XXX", "xxx", "TODO", "TBD", "TBC", "FIXME", "???", "ipsum", "[object")
_EXAMPLE_NAME = re.compile("example[A-Z]")
_TEMPLATE_NAME = re.compile(r"[a-z]+(?:[A-Z][a-z]+)*(?:Value|Label|Text|Name|Title|Note|Comment|Detail)|undefined")
_NUMBERED = lazy_pattern(r"(?i:\b(?:vol|volume|no|number|part|chapter|plate|page|pages|p|tome|book|and|to)\.? )\Z")
_DOUBLED_WORD = re.compile(r"[ \n(\[]([^\W\d_]++)[ \xa0](?i:\1)(?![\w\u0300-\u036f'’/-]|\.\w)")
_WRAPPING = ' "“”„«»[]'


def stray_texts(page: PageText) -> Iterator[Spot]:
    yield from _reference_remains(page.text)
    yield from _misread_characters(page.text)
    yield from _tag_remains(page)
    yield from _placeholders(page)
    yield from _unfilled_values(page)
    yield from _doubled_words(page)


def _reference_remains(text: str) -> Iterator[Spot]:
    """Find what was `&hellip;` or the like, before it lost a character or was escaped once too often."""
    ends = set()
    for match in matches(_UNMISTAKABLE, text, _SIGNS_OF_UNMISTAKABLE):
        first, last = match.span()
        if text[first - 1] in "&7":  # The two share a key.
            first -= 1
        if text[last] == ";":
            last += 1
        elif match[0] == "quot" and first == match.start() and not text[first - 1].isalpha():
            continue  # The Latin word, or "quot." for a quotation.
        ends.add(last)
        yield Spot("reference", first, last, html5[f"{match[0]};"])
    for semicolon in re.finditer(";", text):
        last = semicolon.end()
        if last not in ends and (spot := _reference_before(text, last)):
            yield spot
    for match in _WITHOUT_SEMICOLON.finditer(text):
        yield Spot("reference", *match.span(), html5.get(f"{match[1]};"))
    for match in _ESCAPE.finditer(text):
        yield Spot("escape", *match.span())


def _reference_before(text: str, last: int) -> Spot | None:
    """Return the remains of a reference that end at a semicolon."""
    before = text[max(0, last - 12) : last - 1]
    if "&" not in before and "#" not in before and not before.endswith(_NAME_ENDS):
        return None  # Most semicolons are told by this at far less cost.
    match = _BEFORE_SEMICOLON.search(text, last - 1 - len(before), last - 1)
    if not match:
        return None
    if match[0] == "&":
        return Spot("reference", match.start(), last)
    reference = f"&{match[0].lstrip('&7')};"
    character = decode_entities(reference)
    return Spot("reference", match.start(), last, character) if character != reference else None


def _misread_characters(text: str) -> Iterator[Spot]:
    for match in matches(_MISREAD_BYTES, text, "ÃÂâ\ufffd"):
        try:
            yield Spot("misread bytes", *match.span(), match[0].encode("cp1252").decode())
        except UnicodeError:
            yield Spot("misread bytes", *match.span())
    for match in _ACCENTED_CAPITAL.finditer(text):
        yield Spot("accented capital", *match.span(), match[0].lower())


def _tag_remains(page: PageText) -> Iterator[Spot]:
    """Find tags, and pieces of tags, that the reader sees as text."""
    text = page.text
    for match in _WHOLE_TAG.finditer(text):
        # In Markdown a tag shows only if it was escaped on purpose. In a prop it shows because nothing reads it.
        if page.slot(*match.span()).style in ("script", "attribute"):
            yield Spot("tag", *match.span(), " " if match[0].startswith("<br") else "")
    for match in _TAG_WITHOUT_END.finditer(text):
        yield Spot("tag", *match.span(), "")
    for bracket in re.finditer(">", text):
        last = bracket.end()
        nearby = text[max(0, last - 200) : last - 1]
        if nearby.rfind("<") > max(nearby.rfind(">"), nearby.rfind("\n")):
            continue  # It has its opening bracket.
        if remains := _TAG_WITHOUT_START.search(text, max(0, last - 12), last):
            yield Spot("tag", *remains.span(), "")
        elif remains := _ATTRIBUTE.search(text, max(0, last - 220), last):
            yield Spot("tag", *remains.span())


def _placeholders(page: PageText) -> Iterator[Spot]:
    signs = [*_SIGNS_OF_PLACEHOLDER, *_EXAMPLE_NAME.findall(page.text)]
    for match in matches(_PLACEHOLDER, page.text, signs):
        first, last = match.span()
        is_alone = page.passage_at(first).text.strip(_WRAPPING) == match[0].strip(_WRAPPING)
        if match[0] in ("XXX", "xxx") and _NUMBERED.search(page.text, max(0, first - 10), first):
            continue  # Thirty.
        if match[0] == "TODO" and not is_alone and page.passage_at(first).text.isupper():
            continue  # The Spanish word.
        if page.is_prose(first) or (is_alone and page.passage_at(first).kind == "value"):
            yield Spot("placeholder", first, last)


def _unfilled_values(page: PageText) -> Iterator[Spot]:
    """Find an example's values and details that are empty, or hold only a template's name."""
    for passage, first, last in page.with_spans():
        if passage.kind in ("value", "detail"):
            content = passage.text.strip(_WRAPPING)
            if not content:
                yield Spot("empty value", first, last)
            elif " " not in content and _TEMPLATE_NAME.fullmatch(content) and not _PLACEHOLDER.search(f" {content}"):
                start = first + passage.text.index(content)
                if page.text.startswith(content, start):
                    yield Spot("placeholder", start, start + len(content))


def _doubled_words(page: PageText) -> Iterator[Spot]:
    """Find a word that is written twice running. Whether the language allows that is for the rule to say."""
    for match in _DOUBLED_WORD.finditer(page.prose):
        second = match.end(1) + 1
        is_name = not page.prose[second].islower()
        # In "a manifestation that has [has binding]", the second begins an element's name.
        if not is_name and page.label_at(second) == page.label_at(match.start(1)):
            yield Spot("doubled word", match.end(1), match.end(), "")
