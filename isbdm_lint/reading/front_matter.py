"""The front matter of a page. python-frontmatter splits it off, and our handler reads its YAML as the site does."""

import re
from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import islice, pairwise
from typing import Any

import frontmatter
from frontmatter.default_handlers import YAMLHandler

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.finding import Edit, Finding, Fix, as_choices
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.faulty_yaml import load_readable_part
from isbdm_lint.reading.fences import FENCE, Fences, find_fences
from isbdm_lint.reading.page import Comment, Head
from isbdm_lint.reading.records import DEFINITION_KEY, KIND_KEYS, SCOPE_NOTE_KEY, TERM_KEY
from isbdm_lint.reading.yaml_values import YamlDocument, load_mapping, quoting_the_value
from isbdm_lint.text import clipped

_UNSPACED = re.compile(r"^ *(?:- +)?(?P<key>[A-Za-z_][\w-]*:)(?!//)(?P<value>\S+)", re.M)
_COMMENT = re.compile(r"(?<!\S)#[ \t]*(isbdm-lint.*)")
_NUMBER_SIGN = re.compile(r" #[0-9]")
_PROSE_KEYS = ("title", "label", TERM_KEY, DEFINITION_KEY, SCOPE_NOTE_KEY)
_KEYS_THAT_OTHERS_NEED = ("id", "slug", "title", "draft", "tags", "parse_number_prefixes")
_MOST_MISSING_SPACES = 50


class SiteHandler(YAMLHandler):
    """Splits at the lines that the site takes for fences, and keeps the place of each key and value."""

    FM_BOUNDARY = FENCE

    def __init__(self, base: int, is_1_2: bool) -> None:
        super().__init__()
        self.base = base
        self.is_1_2 = is_1_2
        self.document = YamlDocument()

    def load(self, fm: str, **kwargs: object) -> Any:
        self.document = load_mapping(fm, self.base, self.is_1_2)
        return self.document.value


def read_head(text: str, is_1_2: bool = True) -> Head:
    """Read a page's front matter. If the site refuses or misreads it, the result has a `fault` and only a few keys."""
    fences = find_fences(text)
    if fences.error:
        return faulty_head(text, fault_of(fences.error, "front-matter-syntax"), is_1_2)
    if not fences.body:
        return Head()
    handler = SiteHandler(fences.start, is_1_2)
    try:
        data, _ = frontmatter.parse(text, handler=handler)
    except ReadError as error:
        fault = _missing_space_fault(text, fences, error) or fault_of(error, "front-matter-syntax")
        return faulty_head(text, fault, is_1_2)
    if cut := _cut_text_fault(text, handler.document):
        return faulty_head(text, cut, is_1_2)
    comments = tuple(_linter_comments(text, fences, handler.document))
    return Head(data, handler.document.entries, end=fences.end, comments=comments)


def readable_head(text: str, is_1_2: bool = True) -> Head:
    """Return all that can be read of a page's front matter, with its places, passing over each faulty line."""
    fences = find_fences(text)
    document = load_readable_part(text[fences.start : fences.end], fences.start, is_1_2)
    return Head(document.value, document.entries, end=fences.end)


def faulty_head(text: str, fault: Finding, is_1_2: bool = True) -> Head:
    """Keep a faulty page's route, title and kind, so that it causes no finding on any other page.

    The rest is dropped, so that nothing is fixed from half-read facts.
    """
    readable = readable_head(text, is_1_2).data
    data = {key: readable[key] for key in _KEYS_THAT_OTHERS_NEED if key in readable}
    data |= {key: {} for key in KIND_KEYS if key in readable}
    return Head(data, fault=fault)


def _cut_text_fault(text: str, document: YamlDocument) -> Finding | None:
    """Find `has note #1`. It is valid YAML, but the site does not see the rest, and a fix would spread the stump."""
    if not _NUMBER_SIGN.search(text):
        return None
    for entry in document.entries.values():
        slot = entry.value
        key = text[entry.start : entry.key_end]
        is_unquoted_prose = key in _PROSE_KEYS and not slot.quote and slot.start < slot.end
        if is_unquoted_prose and _NUMBER_SIGN.match(text, slot.end):
            return Finding(
                (slot.end + 1, slot.end + 2),
                f"YAML takes this # for the start of a comment, so the site does not see the rest of `{key}`",
                help="Put the whole text in quotes. If it is a comment, put a space after the #.",
                choices=as_choices(quoting_the_value(text, slot.end)),
                rule="front-matter-syntax",
            )
    return None


def _linter_comments(text: str, fences: Fences, document: YamlDocument) -> Iterator[Comment]:
    for match in _COMMENT.finditer(text, fences.start, fences.end):
        start = match.start()
        scalars_before = bisect_right(document.scalars, (start, start))
        is_inside_a_text = scalars_before > 0 and document.scalars[scalars_before - 1][1] > start
        if not is_inside_a_text:
            yield Comment(match[1], match.span())


def _missing_space_fault(text: str, fences: Fences, error: ReadError) -> Finding | None:
    """Explain `id:1025`. A space is added only where the YAML cannot be read without it."""
    if isinstance(error, LimitError):
        return None

    def is_readable_with(spaces: list[re.Match[str]]) -> bool:
        cuts = [fences.start, *(match.end("key") for match in spaces), fences.end]
        try:
            load_mapping(" ".join(text[start:end] for start, end in pairwise(cuts)))
        except ReadError:
            return False
        return True

    suspects = list(islice(_UNSPACED.finditer(text, fences.start, fences.end), _MOST_MISSING_SPACES))
    earlier = [match for match in suspects if match.start() <= error.span[0]]
    needed = _fewest_needed(suspects, is_readable_with) or _fewest_needed(earlier[-1:], is_readable_with)
    if needed:
        blamed = needed[0]
        spaces = tuple(Edit(match.end("key"), match.end("key"), " ") for match in needed)
        fix = Fix(spaces, title="Add the space after the colon")
    elif earlier and text.count("\n", earlier[-1].start(), error.span[0]) < 2:
        # Beside another fault there is no safe repair, but the missing space may still be the first cause.
        blamed = earlier[-1]
        fix = None
    else:
        return None
    key = blamed["key"]
    value = clipped(blamed["value"], 60)
    return Finding(
        (blamed.start("key"), blamed.end()),
        f"`{key}{value}` lacks a space after the colon, so YAML does not read it as a key",
        help=f"Write `{key} {value}`.",
        fix=fix,
        rule="front-matter-syntax",
    )


def _fewest_needed(
    spaces: list[re.Match[str]], is_readable_with: Callable[[list[re.Match[str]]], bool]
) -> list[re.Match[str]]:
    """Return those of the spaces without which the YAML cannot be read. None of them, if all together do not help."""
    if not spaces or not is_readable_with(spaces):
        return []
    needed = spaces
    for space in spaces:
        others = [match for match in needed if match is not space]
        if is_readable_with(others):
            needed = others
    return needed
