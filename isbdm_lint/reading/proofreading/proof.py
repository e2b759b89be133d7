"""All that proofreading learns from one half of a page, its front matter or its body."""

from collections import Counter

from isbdm_lint.reading.page import Proof, Slip
from isbdm_lint.reading.passages import Passage
from isbdm_lint.reading.proofreading.marks import unbalanced_marks
from isbdm_lint.reading.proofreading.page_text import PageText, Spot
from isbdm_lint.reading.proofreading.scripts import mixed_words
from isbdm_lint.reading.proofreading.standard_numbers import faulty_numbers
from isbdm_lint.reading.proofreading.stops import final_stops, misplaced_stops
from isbdm_lint.reading.proofreading.strays import stray_texts
from isbdm_lint.reading.proofreading.words import prose_words, wrong_articles


def proofread(passages: list[Passage], source: str) -> Proof:
    """Find the slips that a page shows by itself, and gather its words for the spelling check."""
    if not passages:
        return Proof()
    page = PageText(passages, source)
    strays = list(stray_texts(page))
    lacking_stops, stopped = final_stops(page, passages)
    # One fault is one finding. What is left of `&quot;` explains a lone quotation mark, and a semicolon in a word.
    spoilt = {page.number_at(spot.first) for spot in strays if spot.kind in ("reference", "tag", "escape")}
    unfilled = {page.number_at(spot.first) for spot in strays if spot.kind == "placeholder"}
    marks = list(unbalanced_marks(page))
    unpaired = {page.number_at(spot.first) for spot in marks}
    spots = [
        *strays,
        *_spots_outside_passages(spoilt, marks, page),
        *_spots_outside_passages(spoilt, list(misplaced_stops(page)), page),
        *_spots_outside_passages(spoilt | unfilled | unpaired, lacking_stops, page),
        *mixed_words(page),
        *faulty_numbers(page),
        *wrong_articles(page),
    ]
    words, copied_words = prose_words(page)
    return Proof(
        slips=tuple(_as_slip(spot, page) for spot in spots),
        words=words,
        copied_words=copied_words,
        final_stops=dict(Counter(stopped)),
    )


def _spots_outside_passages(passage_numbers: set[int], spots: list[Spot], page: PageText) -> list[Spot]:
    return [spot for spot in spots if page.number_at(spot.first) not in passage_numbers]


def _as_slip(spot: Spot, page: PageText) -> Slip:
    """Turn a spot in the page's text into a slip, which has its place in the source."""
    passage = page.passage_at(spot.first)
    return Slip(
        spot.kind,
        page.slot(spot.first, spot.last),
        page.text[spot.first : spot.last],
        spot.meant,
        passage_kind=passage.kind,
        passage_start=passage.span[0],
        label=page.label_at(spot.first),
        language=passage.language,
    )
