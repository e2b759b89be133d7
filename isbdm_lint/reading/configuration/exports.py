"""Reading a module of the site into the plain `Module` that is cached."""

from typing import Any

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.reading.configuration.code import imported_sources, makes_no_routes, written_slugs
from isbdm_lint.reading.configuration.exported import UNKNOWN, ExportedValue, Module
from isbdm_lint.reading.configuration.modules import Evaluator
from isbdm_lint.reading.configuration.values import Imported
from isbdm_lint.reading.javascript import InvalidScriptError
from isbdm_lint.reading.literals import Record

_MOST_VALUES = 20_000


def read_module(source: str, path: str) -> Module:
    """Read JavaScript, TypeScript or JSON. Of a module with a syntax error, the exports are not known."""
    if path.endswith(".json"):
        source = f"({source})"
    try:
        script = Evaluator(source, typescript=path.endswith(("ts", "tsx")), jsx=path.endswith("x"))
    except (InvalidScriptError, LimitError):
        return Module()
    exports = _exports(script)
    is_plain_plugin = makes_no_routes(script, script.root)
    return Module(
        exports=exports or {},
        star_sources=script.star_sources,
        has_all_exports=exports is not None,
        sources=imported_sources(script),
        slugs=written_slugs(script),
        makes_no_routes=is_plain_plugin,
        may_be_a_theme=not is_plain_plugin or "getThemePath" in source,
    )


def _exports(script: Evaluator) -> dict[str, ExportedValue] | None:
    """Return a module's exports by name. None for CommonJS, and for what cannot be read."""
    if not script.has_export_statement or script.first_error() is not None:
        return None
    converter = _Converter()
    try:
        return {name: converter.convert(script.exported_value(name), 0) for name in script.exports}
    except (InvalidScriptError, LimitError, RecursionError):
        return None


class _Converter:
    """Keeps of a value only its keys and its imports. It counts them, as constants can hold each other many times."""

    def __init__(self) -> None:
        self.count = 0

    def convert(self, value: Any, depth: int) -> ExportedValue:
        """Return an evaluated value in the plain form that is cached. What is too deep or too large is unknown."""
        self.count += 1
        if isinstance(value, Imported) and value.export:
            return ExportedValue(str(value.source), value.export)
        if not isinstance(value, Record) or depth > limits.SCRIPT_DEPTH // 4 or self.count > _MOST_VALUES:
            return UNKNOWN
        members = [(key, self.convert(member, depth + 1)) for key, member in value.items()]
        for position, spread in reversed(value.spreads):
            members.insert(position, ("", self.convert(spread, depth + 1)))
        return ExportedValue(members=members)
