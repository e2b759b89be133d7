"""How a text is kept from being taken for a formula, a number or a date: by an apostrophe before it."""

import re

_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
_ERROR = re.compile(r"#(?:N/[AD]|NV|Н/Д|[¡¿]?[A-ZА-Я_]{3,12}(?:/0)?[!?])|Err:\d{3}")
"""A CSV file has them in the language of the program that saved it."""
_TRUTH_VALUES = {"true", "false", "vrai", "faux", "wahr", "falsch", "verdadero", "falso", "vero", "истина", "ложь"}
_CALENDAR = """
    january february march april may june july august september october november december
    monday tuesday wednesday thursday friday saturday sunday
    janvier février mars avril mai juin juillet août septembre octobre novembre décembre
    januar februar märz mrz juni juli oktober dezember
    enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre
    gennaio febbraio aprile maggio giugno luglio settembre ottobre dicembre
    janeiro fevereiro março maio junho julho setembro outubro novembro dezembro
    январь января февраль февраля марта апрель апреля май мая июнь июня июль июля августа
    сентябрь сентября октябрь октября ноябрь ноября декабрь декабря
"""
"""A spreadsheet program reads the months of its own language, in full or cut short."""
_MARKS = {"e", "t", "z", "am", "pm", "de", "г", "年", "月", "日", "chf", "kr", "r", "руб"}
"""The other letters that a number, a time or a price may have."""


def is_error_value(cell: str) -> bool:
    """Whether a cell holds what a spreadsheet shows for a formula that has failed, such as `#REF!`."""
    return bool(_ERROR.fullmatch(cell))


def guarded(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would not leave as it is."""
    return f"'{text}" if _needs_guard(text) else text


def unguarded(cell: str) -> str:
    """Take off the apostrophe that `guarded` puts on."""
    return cell[1:] if cell.startswith("'") and _needs_guard(cell) else cell


def _needs_guard(text: str) -> bool:
    """Whether a spreadsheet program would take a text for a formula, number, date, error or truth value.

    Apostrophes of the text's own are passed over, so that they survive the way back.
    """
    text = text.lstrip("'")
    if text.startswith(_FORMULA_SIGNS) or is_error_value(text) or text.lower() in _TRUTH_VALUES:
        return True
    if not re.search(r"\d", text):
        return False
    words = re.findall(r"[^\W\d_]+", text.lower())
    return all(word in _MARKS or _is_in_calendar(word) for word in words)


def _is_in_calendar(word: str) -> bool:
    return len(word) >= 3 and f" {word}" in _CALENDAR
