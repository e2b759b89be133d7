"""The imports of a page that cannot be parsed. With them known, its partials do not look unused."""

import re
from collections.abc import Iterator
from itertools import islice

from isbdm_lint.errors import LimitError
from isbdm_lint.reading.page import Import, Slot

# A line that begins with `import`, and those after it up to a blank one or the next such line.
_CANDIDATE = re.compile(r"^import [^\n]{0,1000}(?:\n(?!import )[^\n]{1,200}){0,50}", re.M)
_MOST_CANDIDATES = 1000


def salvage_imports(text: str) -> tuple[Import, ...]:
    """Return the imports that are valid on their own, whatever stands around them."""
    candidates = islice(_CANDIDATE.finditer(text), _MOST_CANDIDATES)
    return tuple(found for match in candidates for found in _imports_in(match[0], match.start()))


def _imports_in(source: str, start: int) -> Iterator[Import]:
    from isbdm_lint.reading.javascript import InvalidScriptError, Script, imported_names, parts

    try:
        script = Script(source, start)
    except (InvalidScriptError, LimitError):
        return
    for statement in parts(script.root):
        origin = statement.child_by_field_name("source")
        if statement.type != "import_statement" or not origin:
            continue
        names = {export: script.text(name) for name, export in imported_names(script, statement)}
        quoted = script.text(origin)
        opening, closing = script.span(origin)
        yield Import(quoted[1:-1], names.get("default", ""), Slot(opening + 1, closing - 1, "script", quoted[0]))
