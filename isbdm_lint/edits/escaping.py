"""A text, written so that it stays that text in the place where it lands."""

import re

from isbdm_lint.finding import Edit, Fix
from isbdm_lint.reading.page import Slot

_MARKDOWN = re.compile(
    r"[\\`*{}\[\]<>|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)"
    r"|(?<=[sSpP]):(?=//)|(?<=[wW]{3})\."  # A bare address would take the backslashes after it as its own.
    r"|^[-+=:#]|#$|!$"
)
_LINE_START = re.compile(r"^([0-9]+)([.)])(?= |$)")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_NOT_PLAIN = re.compile(
    r"""^[-?:,\[\]{}#&*!|>'"%@`\s<=]|:(?: |$)| #|\s$"""
    r"|^[-+.0-9][-+.:\w ]*$|(?i:^(?:true|false|null|~|yes|no|on|off)?$)"
)


def replacement(slot: Slot, text: str, source: str) -> Edit | None:
    """Return the edit that makes a slot read as `text`, or None if the slot cannot be rewritten."""
    match slot.style:
        case "fixed":
            return None
        case "text":
            new = markdown_text(text)
            if source.endswith("\n", 0, slot.start):
                new = re.sub(r"^[ie](?=[mx]port )", lambda match: f"&#{ord(match[0])};", new)
        case "shortcut":
            new = f"{markdown_text(text)}][{source[slot.start : slot.end].removesuffix('[]')}"
        case "destination":
            new = re.sub(r"[\\()<>|]|&(?=#?\w+;)", r"\\\g<0>", text).replace(" ", "%20")
            new = f"<{new}>" if source.startswith("<", slot.start) else new
        case "attribute":
            special = f"[{slot.quote or '{}<>'}{'|' if slot.in_table else ''}]|&(?=#?\\w+;)"
            new = re.sub(special, lambda match: _ENTITIES.get(match[0], f"&#{ord(match[0])};"), text)
        case "script":
            new = _backslashed(text, slot.quote).replace("${", "\\${" if slot.quote == "`" else "${")
            new = new.replace("|", "\\x7c") if slot.in_table else new
        case _:
            new = yaml_scalar(text, slot.quote, slot.style == "yaml-flow")
    return Edit(slot.start, slot.end, new, text)


def rewrite(slot: Slot, text: str, source: str, safe: bool = True) -> Fix | None:
    edit = replacement(slot, text, source)
    return Fix((edit,), safe) if edit else None


_ENTITIES = {"&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;"}


def markdown_text(text: str) -> str:
    escaped = _LINE_START.sub(r"\1\\\2", _MARKDOWN.sub(r"\\\g<0>", text))
    # A label in emphasis may not begin or end with white space, and a no-break space counts as that.
    return re.sub(r"^\s|\s$", lambda match: f"&#{ord(match[0])};", escaped)


def yaml_scalar(text: str, quote: str = "", in_flow: bool = False) -> str:
    """Keep the quoting that the author chose, where the text allows it."""
    if quote == '"' or _CONTROL.search(text):
        return f'"{_backslashed(text, chr(34))}"'
    if quote or _NOT_PLAIN.search(text) or (in_flow and re.search(r"[,\[\]{}:?]", text)):
        return "'" + text.replace("'", "''") + "'"
    return text


def _backslashed(text: str, quote: str) -> str:
    text = text.replace("\\", "\\\\").replace(quote, f"\\{quote}")
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
