"""A text, written so that it stays that text in the place where it lands."""

import re

from isbdm_lint.edits.wrapping import rewrapped
from isbdm_lint.finding import Edit, Fix, unsafe_fix
from isbdm_lint.patterns import lazy_pattern
from isbdm_lint.reading.page import Slot
from isbdm_lint.text import tidy

_MARKDOWN = lazy_pattern(
    r"[\\`*{}\[\]<>|~]|(?<![^\W_])_|_(?![^\W_])|&(?=#?\w+;)"
    r"|(?<=[sSpP]):(?=//)|(?<=[wW]{3})\."  # A bare address would take the backslashes after it as its own.
    r"|^[-+=:#]|#$|!$"
)
_LINE_START = lazy_pattern(r"^([0-9]+)([.)])(?= |$)")
_CONTROL = lazy_pattern("[\x00-\x1f\x7f-\x9f\u2028\u2029\ufeff\ufffe\uffff]")
_NOT_PLAIN = lazy_pattern(
    r"""^[-?:,\[\]{}#&*!|>'"%@`\s<=]|:(?: |$)| #|\s$"""
    r"|^[-+.0-9][-+.:\w ]*$|(?i:^(?:true|false|null|~|yes|no|on|off)?$)"
)


_ENTITIES = {"&": "&amp;", '"': "&quot;", "<": "&lt;", ">": "&gt;"}
_STARTS_A_REFERENCE = r"&(?=#?\w+;)"


def rewrite(slot: Slot, text: str, source: str) -> Fix | None:
    """Return the safe fix that makes a slot of `source` read as `text`, or None if the slot cannot be rewritten."""
    edit = replacement(slot, text, source)
    return Fix((edit,)) if edit else None


def unsafe_rewrite(title: str, slot: Slot, text: str, source: str) -> Fix | None:
    """Return the same as `rewrite`, as an unsafe fix."""
    edit = replacement(slot, text, source)
    return unsafe_fix(title, [edit]) if edit else None


def replacement(slot: Slot, text: str, source: str) -> Edit | None:
    """Return the edit that makes a slot of `source` read as `text`, or None if the slot cannot be rewritten."""
    old = source[slot.start : slot.end]
    match slot.style:
        case "fixed":
            return None
        case "text":
            new = markdown_text(text)
            begins_a_line = source.endswith("\n", 0, slot.start)
            if begins_a_line and new.startswith(("import ", "export ")):
                new = _character_reference(new[0]) + new[1:]
        case "shortcut":
            new = f"{markdown_text(text)}][{old.removesuffix('[]')}"
        case "destination":
            new = f"<{escaped(slot, text)}>" if old.startswith("<") else escaped(slot, text)
        case "attribute" | "script":
            new = escaped(slot, text)
        case _:
            one_line = yaml_scalar(text, slot.quote, in_flow=slot.style == "yaml-flow")
            new = _in_the_same_lines(slot, old, text, one_line) or one_line
    return Edit(slot.start, slot.end, new, reads=text)


def escaped(slot: Slot, text: str) -> str:
    """Write some characters that go inside what a slot holds. No quotation marks are put around them."""
    match slot.style:
        case "text" | "shortcut":
            return markdown_text(text)
        case "destination":
            return re.sub(rf"[\\()<>|]|{_STARTS_A_REFERENCE}", r"\\\g<0>", text).replace(" ", "%20")
        case "attribute":
            special = slot.quote or "{}<>"
            if slot.in_table:
                special += "|"
            return re.sub(f"[{special}]|{_STARTS_A_REFERENCE}", lambda match: _character_reference(match[0]), text)
        case "script":
            text = _escaped_with_backslashes(text, slot.quote)
            if slot.quote == "`":
                text = text.replace("${", "\\${")
            return text.replace("|", "\\x7c") if slot.in_table else text
    if slot.quote == '"':
        return _escaped_with_backslashes(text, '"')
    return text.replace("'", "''") if slot.quote else text


def _character_reference(character: str) -> str:
    return _ENTITIES.get(character, f"&#{ord(character)};")


def _in_the_same_lines(slot: Slot, old: str, text: str, one_line: str) -> str | None:
    """Write a YAML value that was wrapped or folded in the same way. None if it was not, or the text forbids it."""
    if "\n" not in old or _CONTROL.search(text) or text != tidy(text) or not text:
        return None
    if slot.style == "yaml-block":
        header, _, lines = old.partition("\n")
        indent = lines[: len(lines) - len(lines.lstrip())].rpartition("\n")[2]
        # Under `|` each line break is part of the text, and so is a last one unless the header has `-`.
        body = rewrapped(lines.lstrip(), text) if header.startswith(">") else text
        header = header if "-" in header else header.rstrip().replace("+", "") + "-"
        return f"{header}\n{indent}{body}"
    if slot.quote:
        return slot.quote + rewrapped(old[1:-1], one_line[1:-1]) + slot.quote
    if one_line != text:
        return one_line[0] + rewrapped(old, one_line[1:-1]) + one_line[0]
    return rewrapped(old, text)


def markdown_text(text: str) -> str:
    """Escape whatever MDX would take for markup."""
    text = _LINE_START.sub(r"\1\\\2", _MARKDOWN.sub(r"\\\g<0>", text))
    # A label in emphasis may not begin or end with white space, and a no-break space counts as that.
    return re.sub(r"^\s|\s$", lambda match: _character_reference(match[0]), text)


def yaml_scalar(text: str, quote: str = "", in_flow: bool = False) -> str:
    """Write a text as a YAML value on one line, in the quotation marks that the author chose if it allows them."""
    if quote == '"' or _CONTROL.search(text):
        return '"' + _escaped_with_backslashes(text, '"') + '"'
    would_end_early = in_flow and re.search(r"[,\[\]{}:?]", text)
    if quote or would_end_early or _NOT_PLAIN.search(text):
        return "'" + text.replace("'", "''") + "'"
    return text


def _escaped_with_backslashes(text: str, quote: str) -> str:
    text = text.replace("\\", "\\\\").replace(quote, f"\\{quote}")
    return _CONTROL.sub(lambda match: f"\\u{ord(match[0]):04x}", text)
