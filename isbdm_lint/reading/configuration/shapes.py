"""Keys and values that Docusaurus refuses in an object of its own. What code computes is left alone."""

from collections.abc import Iterator, Sequence
from typing import Any

from isbdm_lint.finding import Finding, Span
from isbdm_lint.nearest import closest_word, meant_by
from isbdm_lint.reading.literals import Record, Text
from isbdm_lint.reading.needs import STOPS
from isbdm_lint.text import clipped, listed

_MOST_ITEMS = 100_000


def refused_keys(record: Any, what: str, required: str = "", optional: str | None = None) -> Iterator[Finding]:
    """`required` may hold choices, as in `to|href`. Without `optional`, any further key is allowed."""
    if not isinstance(record, Record) or record.open:
        return
    choices = [choice.split("|") for choice in required.split()]
    known = [*(key for choice in choices for key in choice), *(optional or "").split()]
    missing = [choice for choice in choices if all(record.get(key) is None for key in choice)]
    for key in (key for key in record if key not in known):
        meant = closest_word(key, [other for other in known if other not in record], 0.6)
        lacking = next((choice for choice in missing if meant in choice), None)
        if lacking or (optional is not None and record[key] is not None):
            missing = [choice for choice in missing if choice is not lacking]
            yield _unknown(record, key, what, f"Did you mean `{meant}`?" if meant else f"It takes {listed(known)}.")
    for choice in missing:
        keys = listed((f"`{key}`" for key in choice), "or")
        yield Finding(_place(record, ""), f"{what} lacks {keys}{STOPS}", f"Add {keys}.", f"{what} {choice[0]}")


def misspelt_keys(record: Any, what: str, known: str) -> Iterator[Finding]:
    """For objects to which each version adds keys: only a slip for a known one is sure to be refused."""
    for key in record if isinstance(record, Record) else ():
        if meant := meant_by(key, known.split()):
            yield _unknown(record, key, what, f"Did you mean `{meant}`?")


def refused_value(record: Any, key: str, allowed: Sequence[str]) -> Iterator[Finding]:
    value = record.get(key) if isinstance(record, Record) else None
    if isinstance(value, str) and value not in allowed:
        meant = closest_word(value, allowed)
        help = f"Did you mean `{meant}`?" if meant else f"Write {listed(allowed, 'or')}."
        span = (value.start, value.end) if isinstance(value, Text) else _place(record, key)
        yield Finding(span, f"`{key}` cannot be `{clipped(value, 60)}`{STOPS}", help, f"{key} {value}")


def records_in(value: Any, *keys: str) -> Iterator[Record]:
    """Yield the objects of a list, and those below them under these keys or, without a `type` or keys, under any."""
    pending = [value]
    for _ in range(_MOST_ITEMS):
        if not pending:
            return
        item = pending.pop()
        if isinstance(item, list):
            pending += reversed(item)
        elif isinstance(item, Record):
            yield item
            is_shorthand = not keys and "type" not in item and not item.open
            pending += item.values() if is_shorthand else map(item.get, keys or ("items",))


def _unknown(record: Record, key: str, what: str, help: str) -> Finding:
    return Finding(_place(record, key), f"{what} takes no `{clipped(key, 60)}`{STOPS}", help, f"{what} {key}")


def _place(record: Record, key: str) -> Span:
    return record.key_spans.get(key) or next(iter(record.key_spans.values()), (record.start, record.start))
