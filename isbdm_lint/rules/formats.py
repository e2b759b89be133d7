"""The values of `format` that a site's own schema may use. They do not depend on what else is installed."""

import re
from collections.abc import Callable
from datetime import date

from jsonschema import Draft202012Validator, FormatChecker

from isbdm_lint.errors import UsageError
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.text import listed

_SCHEME = r"(?=[A-Za-z][A-Za-z0-9+.-]*:)"
_URI = r"(?:[A-Za-z0-9._~:/?#\[\]@!$&'()*+,;=-]|%[0-9A-Fa-f]{2})*"
_IRI = r"""(?:[^\x00-\x20\x7f-\x9f<>"{}|^`\\%]|%[0-9A-Fa-f]{2})*"""
_LABEL = r"[A-Za-z0-9](?:[A-Za-z0-9-]{0,61}[A-Za-z0-9])?"
_HOURS = r"(?:[01][0-9]|2[0-3]):[0-5][0-9]"
_TIME = rf"{_HOURS}:(?:[0-5][0-9]|60)(?:\.[0-9]+)?(?:[Zz]|[+-]{_HOURS})"
_PATTERNS = {
    "uri": _SCHEME + _URI,
    "uri-reference": _URI,
    "iri": _SCHEME + _IRI,
    "iri-reference": _IRI,
    "hostname": rf"(?!.{{254}}){_LABEL}(?:\.{_LABEL})*",
    "time": _TIME,
    "date-time": rf"(?P<day>[0-9]{{4}}-[0-9]{{2}}-[0-9]{{2}})[Tt]{_TIME}",
}
_OF_THE_LIBRARY = ("date", "email", "idn-email", "ipv4", "ipv6", "regex", "uuid")


def require_known_format(name: str, schema_name: str) -> None:
    known = sorted([*_PATTERNS, *_OF_THE_LIBRARY])
    if name not in known:
        hint = did_you_mean(name, known) or f"Use a `pattern`, or one of {listed(known, 'and', len(known))}."
        raise UsageError(f"{schema_name}: the format `{name}` is unknown, so it cannot be checked. {hint}")


def _checker_for(pattern: str) -> Callable[[object], bool]:
    def check(value: object) -> bool:
        if not isinstance(value, str):
            return True
        match = re.fullmatch(pattern, value)
        if match and "day" in match.groupdict():
            date.fromisoformat(match["day"])  # Raises ValueError for a day that the calendar lacks.
        return bool(match)

    return check


class Formats(FormatChecker):
    def __init__(self, schema_name: str) -> None:
        super().__init__(())
        self.schema_name = schema_name
        self.checkers |= {name: Draft202012Validator.FORMAT_CHECKER.checkers[name] for name in _OF_THE_LIBRARY}
        self.checkers |= {name: (_checker_for(pattern), ValueError) for name, pattern in _PATTERNS.items()}

    def check(self, instance: object, format: str) -> None:
        require_known_format(format, self.schema_name)
        super().check(instance, format)
