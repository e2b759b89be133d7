"""The quick reader of an example's entries must give what the parser gives, or nothing."""

import random

from isbdm_lint.reading.mdx.embedded import parse_expression
from isbdm_lint.reading.mdx.plain_entries import read_plain_entries

ENTRIES = """{[
  {element: "has title", value: '“Été” \\"x\\"\\n  y', detail: "a\\\\n & {b}",},
  { class :"" , class: 'it\\'s' }, ] }"""
PIECES = [*"{}[],:\"'\\ \n\t`/x1_\u00a0\u2028\x00", "\\u00e9", "\\x", "//", "/**/", "...", "{}", "in", ""]


def with_places(records):
    return [
        (record.start, record.end, record.key_spans, record.open, [(*pair, vars(pair[1])) for pair in record.items()])
        for record in records
    ]


def test_it_agrees_with_the_parser_on_whatever_it_takes():
    chance, taken = random.Random(0), 0
    assert read_plain_entries(ENTRIES, 0, len(ENTRIES), 0)
    for _ in range(3000):
        at = chance.randrange(len(ENTRIES))
        text = "a=" + ENTRIES[:at] + chance.choice(PIECES) + ENTRIES[at + chance.randrange(3) :]
        if found := read_plain_entries(text, 2, len(text), 7):
            records, end = found
            node, parsed = parse_expression(text[3 : end - 1], 10, "value")
            assert (with_places(records), node.embedded) == (with_places(parsed), []), text
            taken += 1
    assert 500 < taken < 2500
