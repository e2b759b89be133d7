"""Which unquoted scalars are numbers. js-yaml 3 follows YAML 1.1 in this, and js-yaml 4 follows YAML 1.2."""

import re

_INTEGER = r"[-+]?(?:0b[01]{1,60}|0o[0-7]{1,20}|0x[0-9a-fA-F]{1,15}|([0-9]{1,18}))"
_FLOAT = r"(?:[-+]?[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_OLD_INTEGER = r"[-+]?(?:0b[01_]{1,60}|0x[0-9a-fA-F_]{1,15}|(0[0-7_]{0,20})|[1-9][0-9_]{0,17})(?<!_)"
_OLD_FLOAT = r"(?:[-+]?(?:0|[1-9][0-9_]*)(?:\.[0-9_]*)?|\._*[0-9][0-9_]*)(?:[eE][-+]?[0-9]+)?(?<!_)"
_BASE_60 = r"[-+]?(?:[1-9][0-9_]{0,9}(?::[0-5]?[0-9]){1,5}|[0-9][0-9_]{0,9}(?::[0-5]?[0-9]){1,5}\.[0-9_]*)(?<!_)"


def number(text: str) -> int | float | None:
    """Read a number as js-yaml 4 does. None if the text is none."""
    if integer := re.fullmatch(_INTEGER, text):
        return int(text, 10 if integer[1] else 0)
    return float(text) if re.fullmatch(_FLOAT, text) else None


def old_number(text: str) -> int | float | None:
    """Read a number as js-yaml 3 does: `010` is 8, `1_000` is 1000 and `1:30` is 90, but `08` is a text."""
    digits = text.replace("_", "")
    if integer := re.fullmatch(_OLD_INTEGER, text):
        return int(digits, 8 if integer[1] else 0)
    if re.fullmatch(_OLD_FLOAT, text):
        return float(digits)
    if not re.fullmatch(_BASE_60, text):
        return None
    places = [float(place) if "." in place else int(place) for place in digits.lstrip("+-").split(":")]
    total: int | float = 0
    for place in places:
        total = total * 60 + place
    return -total if text.startswith("-") else total
