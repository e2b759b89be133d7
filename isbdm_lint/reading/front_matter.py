"""The front matter of a page, through python-frontmatter with a handler that reads as the site does."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice, pairwise
from typing import Any

import frontmatter
from frontmatter.default_handlers import YAMLHandler

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Edit, Finding, Fix
from isbdm_lint.reading import yaml_values
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.fences import Fences
from isbdm_lint.reading.page import Comment, Head
from isbdm_lint.reading.salvage import salvage_keys
from isbdm_lint.text import clipped

_UNSPACED = re.compile(r"^ *(?:- +)?([A-Za-z_][\w-]*:)(?!//)(\S+)", re.M)
_COMMENT = re.compile(r"(?<!\S)#[ \t]*(isbdm-lint.*)")
_NUMBER_SIGN = re.compile(r" #[0-9]")
_PROSE_KEYS = ("title", "label", "value", "definition", "scopeNote")
_MOST_SPACES = 50


class SiteHandler(YAMLHandler):
    """Splits at the fences that the site sees, and keeps the positions that the metadata lacks."""

    def __init__(self, text: str, fences: Fences, is_1_2: bool) -> None:
        super().__init__()
        self.is_1_2 = is_1_2
        self.base = fences.start
        self.parts = (text[fences.start : fences.end], text[fences.body :])
        self.document = yaml_values.YamlDocument()

    def split(self, text: str) -> tuple[str, str]:
        # The library strips its argument first, which would shift every position.
        return self.parts

    def load(self, fm: str, **kwargs: object) -> Any:
        self.document = _load_keys(fm, self.base, self.is_1_2)
        return self.document.value


def read_head(text: str, fences: Fences, is_1_2: bool = True) -> Head:
    handler = SiteHandler(text, fences, is_1_2)
    source = handler.parts[0]
    try:
        if fences.error:
            raise fences.error
        data, _ = frontmatter.parse(text, handler=handler)
    except ReadError as error:
        fault = fault_of(error, "front-matter-syntax")
        if not fences.error and not isinstance(error, LimitError):
            fault = _missing_spaces(source, fences.start, error) or fault
        return Head(salvage_keys(source, is_1_2=is_1_2), fault=fault)
    if cut := _cut_text(text, handler.document):
        return Head(salvage_keys(source, is_1_2=is_1_2), fault=cut)
    return Head(data, handler.document.entries, fences.end, tuple(_comments(source, handler)))


def _load_keys(source: str, base: int, is_1_2: bool = True) -> yaml_values.YamlDocument:
    document = yaml_values.load(source, base, is_1_2)
    if document.value is not None and not isinstance(document.value, dict):
        message = "The front matter has no keys"
        raise ReadError(base, base, message, "Write each line as `key: value`.")
    return document


def _cut_text(text: str, document: yaml_values.YamlDocument) -> Finding | None:
    """Find `has note #1`. It is valid YAML, but the site does not see the rest, and a fix would spread the stump."""
    for entry in document.entries.values() if _NUMBER_SIGN.search(text) else ():
        slot, key = entry.value, text[entry.start : entry.key_end]
        if key in _PROSE_KEYS and not slot.quote and slot.start < slot.end and _NUMBER_SIGN.match(text, slot.end):
            message = f"YAML takes this # for the start of a comment, so the site does not see the rest of `{key}`"
            help = "Put the whole text in quotes. If it is a comment, put a space after the #."
            return Finding((slot.end + 1, slot.end + 2), message, help, rule="front-matter-syntax")
    return None


def _comments(source: str, handler: SiteHandler) -> Iterator[Comment]:
    scalars = handler.document.scalars
    for match in _COMMENT.finditer(source):
        start = handler.base + match.start()
        before = bisect_right(scalars, (start, start))
        if not before or scalars[before - 1][1] <= start:
            yield Comment(match[1], (start, handler.base + match.end()))


def _missing_spaces(source: str, base: int, error: ReadError) -> Finding | None:
    """Explain `id:1025`. A space is added only where the YAML cannot be read without it."""

    def reads_with(spaces: list[re.Match[str]]) -> bool:
        cuts = [0, *(match.end(1) for match in spaces), len(source)]
        try:
            _load_keys(" ".join(source[a:b] for a, b in pairwise(cuts)), 0)
        except ReadError:
            return False
        return True

    suspects = list(islice(_UNSPACED.finditer(source), _MOST_SPACES))
    earlier = [match for match in suspects if base + match.start() <= error.span[0]]
    needed = next((spaces for spaces in (suspects, earlier[-1:]) if spaces and reads_with(spaces)), [])
    for suspect in list(needed):
        if reads_with(others := [match for match in needed if match is not suspect]):
            needed = others
    # Beside another fault there is no safe repair, but the missing space may still be the first cause.
    blamed = needed or [m for m in earlier[-1:] if source.count("\n", m.start(), error.span[0] - base) < 2]
    if not blamed:
        return None
    key, value = blamed[0][1], clipped(blamed[0][2], 60)
    edits = tuple(Edit(base + match.end(1), base + match.end(1), " ") for match in needed)
    return Finding(
        (base + blamed[0].start(1), base + blamed[0].end()),
        f"`{key}{value}` lacks a space after the colon, so YAML does not read it as a key",
        f"Write `{key} {value}`.",
        fix=Fix(edits) if edits else None,
        rule="front-matter-syntax",
    )
