"""The imports of a page that cannot be parsed. With them known, its partials do not look unused."""

import re

from isbdm_lint.reading.page import Import, Slot

_IMPORT = re.compile(r"""^import (?:(\w+) from )?[^'"\n]*['"]([^'"\n]+)['"]""", re.M)


def salvage_imports(text: str) -> tuple[Import, ...]:
    return tuple(
        Import(match[2], match[1] or "", Slot(*match.span(2), "script", match[0][-1]))
        for match in _IMPORT.finditer(text)
    )
