"""The slips that one page shows, by their kinds. `tests/spelling` has those that need the site."""

import json

import pytest

from isbdm_lint.reading.body import read_body
from isbdm_lint.reading.dialect import Dialect


def slips(source):
    body = read_body(source, 0, Dialect(), True)
    assert not body.fault
    return [(slip.kind, source[slip.slot.start : slip.slot.end], slip.meant) for slip in body.proof.slips]


def entry(value, element="has size", detail="[A note.]"):
    fields = f"element: {json.dumps(element)}, value: {json.dumps(value, ensure_ascii=False)}"
    return f'<ExampleTable entries={{[{{{fields}, elementUrl: "/a", detail: {json.dumps(detail)}}}]}} />'


@pytest.mark.parametrize(
    ("source", "kind", "written", "meant"),
    [
        ("A map (folded.", "unclosed bracket", "(", None),
        ("[A map (folded.]", "unclosed bracket", "(", None),
        ("A map (folded)).", "unopened bracket", ")", None),
        ("See part 2) below.", "unopened bracket", ")", None),
        ("[a unit\\} + [a title]", "wrong bracket", "\\}", "]"),
        ("It reads 「曲.", "unclosed bracket", "「", None),
        ('It reads "Airs.', "lone quotation mark", '"', None),
        ("Il dit « oui.", "lone quotation mark", "«", None),
        ('It reads “Airs".', "lone quotation mark", "“", None),
        (entry('"A map”"'), "lone quotation mark", "”", None),
        (entry('"20 x 30'), "lone quotation mark", '\\"', None),
        (entry('"Tides 7hellip;"'), "reference", "7hellip;", "…"),
        (entry('"Tidesquot;'), "reference", "quot;", '"'),
        (entry('"Smith &amp; Son"'), "reference", "&amp;", "&"),
        (entry('"Cafeacute; noir"'), "reference", "eacute;", "é"),
        ("Wait#8230; and see.", "reference", "#8230;", "…"),
        ("Smith &amp Son", "reference", "&amp", "&"),
        ("A cafÃ© in town.", "misread bytes", "Ã©", "é"),
        (entry('"La sociétÉ, la MÉmoire"'), "accented capital", "É", "é"),
        (entry('"Tides<br>"'), "tag", "<br>", " "),
        ("Record it./div>", "tag", "/div>", ""),
        ("The language is XXX.", "placeholder", "XXX", None),
        (entry('"elementValue"'), "placeholder", "elementValue", None),
        (entry('"TBD"'), "placeholder", "TBD", None),
        (entry('""'), "empty value", '\\"\\"', None),
        (entry(""), "empty value", "", None),
        ("The the map.", "doubled word", " the", ""),
        ("Record it as\n  as found.", "doubled word", "\n  as", ""),
        ("Record a\xa0a map.", "doubled word", "\xa0a", ""),
        ("Record it..", "doubled stop", "..", "."),
        ("Record it,. Then stop.", "doubled stop", ",.", None),
        ("Record it. . Then stop.", "doubled stop", ". .", "."),
        ("Record it, , and stop.", "doubled stop", ", ,", ","),
        ("Record these:.", "doubled stop", ":.", None),
        ("See also:: the map.", "doubled stop", "::", ":"),
        ("Record it [ if known].", "space in bracket", "[ ", "["),
        ("[It is a guess. ]", "space in bracket", " ]", "]"),
        ("*[The value is taken from the [cover] label]*", "no final stop", "l", "l."),
        ("Record it , and stop.", "space before", " ,", ","),
        ("Record `it` .", "space before", " .", "."),
        ("Record it ,if known.", "space before", " ,", ", "),
        ("Record it,if known.", "no space after", ",", ", "),
        ("Record it.Then stop.", "no space after", ".", ". "),
        ("Record it (if known ).", "space in bracket", " )", ")"),
        (entry('"Tides "'), "space in value", " ", ""),
        (entry('"Cover title"', element="has note on title"), "no final stop", "e", "e."),
        (entry('"1 m"', detail="[A guess]"), "no final stop", "s", "s."),
        (entry('"Mосква"'), "mixed script", "Mосква", "Москва"),
        ("A Lоndon map.", "mixed script", "Lоndon", "London"),
        (entry('"Aθήνα"'), "mixed script", "Aθήνα", "Αθήνα"),
        (entry('"ISBN 0-19-852663-7 (pbk.)"'), "ISBN digit", "0-19-852663-7", None),
        (entry('"9780198526637"'), "ISBN digit", "9780198526637", None),
        (entry('"ISBN-13: 978-0-19-85266-3"'), "ISBN length", "978-0-19-85266-3", None),
        ("See eISSN 2049-363.", "ISSN length", "2049-363", None),
        ("It is a aggregate.", "article", "a", "an"),
        ("It is an parallel text.", "article", "an", "a"),
    ],
)
def test_a_slip_is_found_once_at_its_very_characters(source, kind, written, meant):
    assert slips(source) == [(kind, written, meant)]


@pytest.mark.parametrize(
    "source",
    [
        "Use either 1) the cover or 2) the spine (or: a) the box, b) the case).",
        'Put " [" before it, and ", " or " ; " after it. Omit the mark (").',
        'A 7" single, and a 5¼" disk.',
        "The range [0, 1) holds. Go to Home » Notes.",
        "„Lieder“, »Sange«, ”Laulut” and «Airs».",
        "The authors' names, and ‘Abd Allah's.",
        "See https://example.org/a_(b,c..d (if it is there), or write to a.b@example.org.",
        "Write `f(x..  &amp; XXX the the` and \\<b\\> as they are.",
        "Wait ... or . . . or see ../notes, 1..n, .5 mm, a .mdx file, Node.js and React.Component.",
        "It costs 1,000.50, e.g., at the U.S.A. office, etc., in vol. XXX, or in 19XX as XXXX-XXXX.",
        "An aliquot; a lamp; 10 amp; at 7pm; R&D; a quotation; subacute; then stop.",
        "Duran Duran sang in Bora Bora, on a so-so so far unseen stage.",
        "Le point de de\u0301part.",
        "An item that has [has binding](/a) is bound.",
        'It reads "the the end", or *so* it seems.\n\n> As as printed.',
        "It is 5 μm wide, in Hα light, in a PDFфайл of XIXв.",
        "ISBN 978 0 19 852663 6 12.95, ISBN 0-19-852663-6, ISBN 0-19-852663-7 (invalid), ISBN 978-0-19.",
        "ISSN 2049-3630 2019",
        "[Figure 1]\n\n[the name of the work] + [the date of the work]\n\n- [ ] See A::b, v. 1- [1950- ] and [ 1 ].",
        "It is a unit, a one-off, an hour, an mp3 file, or subfield a appears.",
        entry('"Tides : a guide / by A. Moon ; maps. — 2nd ed.. — Bye bye"'),
        entry('"Moon, Ann, 1950- . Tides"'),
        entry('"王明,1950-"'),
        entry('"Ob"yavleniye"'),
        entry('"myAtlas"'),
        entry('"Height: 20 cm"', element="has note on size"),
        entry('"Online at https://example.org/a"', element="has note on access"),
        entry('"Is it a map?"', element="has note on title", detail='[It reads "Map."]'),
    ],
)
def test_what_is_meant_is_no_slip(source):
    assert slips(source) == []


def test_a_label_is_blamed_for_its_own_bracket():
    source = "(See [Tides (1950](/a).)"
    body = read_body(source, 0, Dialect(), True)
    assert [(slip.slot.start, slip.label) for slip in body.proof.slips] == [(source.index("(1950"), "Tides (1950")]


def test_thousands_of_opening_brackets_are_one_slip():
    assert slips("(" * 40_000) == [("unclosed bracket", "(", None)]
