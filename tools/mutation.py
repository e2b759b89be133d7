"""Small changes to a text, of the kinds that an editor makes by accident."""

import random
import re

PIECES = [
    *"<>{}[]()`*_~|\\\"'/=:!#&-+.,;@$%?^ \t\n\u00a0“”é图📚",
    # Markdown
    "\n\n", "    ", "\n  ", "\n- ", "\n1. ", "\n> ", "\n# ", "\n---\n", "\n===\n", "\n```\n", "**", "~~", "``", ": ",
    # Tags
    "<div>", "</div>", "<br>", "<br />", "<>", "</>", "<b>x</b>", "<!--", "-->", "<!-- x -->", "\n<div>\n",
    "\n</div>\n",
    # Expressions and character references
    "{/*", "*/}", "{/* x */}", "{x}", "{x y}", "{#id}", "{...x}", "{'}'}", "//", "/*", "${", "=>", "&amp;", "&#123;",
    # Directives, links, imports, tables and YAML
    "\n:::note\n", "\n:::\n", ":x[y]{z}", "[x](y)", "![x](y)", "[^1]", "\n[x]: y\n", "https://example.org/", "www.",
    "\nimport X from 'x';\n", "\nexport ", "\n| a | b |\n|---|---|\n", " # ", "&a ", "*a", "!!str ", ">-\n", "|\n",
]  # fmt: skip
"""What may be typed into a text."""
_SYNTAX = re.compile(r"[<>{}\[\]\"'|*:=\n]")


def mutate(text: str, chance: random.Random) -> tuple[str, int]:
    """Return the text with one change, and the change's offset. Most changes fall on or beside syntax."""
    at = chance.randrange(len(text) + 1)
    if chance.random() < 0.7 and (syntax := _SYNTAX.search(text, at)):
        at = syntax.start() + chance.randrange(2)
    line_start = text.rfind("\n", 0, at) + 1
    line_end = text.find("\n", at) + 1 or len(text)
    above = text[:line_start]
    line = text[line_start:line_end]
    below = text[line_end:]
    match chance.randrange(12):
        case 0 | 1:
            deleted = chance.choice([1, 1, 1, 2, 5, 20])
            return text[:at] + text[at + deleted :], at
        case 2:
            replacement = chance.choice(PIECES)
            return text[:at] + replacement + text[at + 1 :], at
        case 3:
            dropped_or_doubled = chance.choice(["", line * 2])
            return above + dropped_or_doubled + below, line_start
        case 4:
            indentation = chance.choice(["", " ", "  ", "      ", "\t", "> ", "- "])
            return above + indentation + line.lstrip(" ") + below, line_start
        case 5:
            in_place_of_line_break = chance.choice(["", " "])
            return text[: line_end - 1] + in_place_of_line_break + below.lstrip(), line_end
        case _:
            inserted = chance.choice(PIECES)
            return text[:at] + inserted + text[at:], at
