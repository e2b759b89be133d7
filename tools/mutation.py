"""Small changes to a text, of the kinds that an editor makes by accident."""

import random
import re

PIECES = [
    *"<>{}[]()`*_~|\\\"'/=:!#&-+.,;@$%?^ \t\n\u00a0“”é图📚",
    *("\n\n", "    ", "\n  ", "\n- ", "\n1. ", "\n> ", "\n# ", "\n---\n", "\n===\n", "\n```\n", "**", "~~", "``", ": "),
    *(
        "<div>",
        "</div>",
        "<br>",
        "<br />",
        "<>",
        "</>",
        "<b>x</b>",
        "<!--",
        "-->",
        "<!-- x -->",
        "\n<div>\n",
        "\n</div>\n",
    ),
    *("{/*", "*/}", "{/* x */}", "{x}", "{x y}", "{#id}", "{...x}", "{'}'}", "//", "/*", "${", "=>", "&amp;", "&#123;"),
    *("\n:::note\n", "\n:::\n", ":x[y]{z}", "[x](y)", "![x](y)", "[^1]", "\n[x]: y\n", "https://example.org/", "www."),
    *("\nimport X from 'x';\n", "\nexport ", "\n| a | b |\n|---|---|\n", " # ", "&a ", "*a", "!!str ", ">-\n", "|\n"),
]
_SYNTAX = re.compile(r"[<>{}\[\]\"'|*:=\n]")


def mutate(text: str, chance: random.Random) -> tuple[str, int]:
    """Return the text with one change, and the change's offset. Most changes fall on or beside syntax."""
    at = chance.randrange(len(text) + 1)
    if chance.random() < 0.7 and (syntax := _SYNTAX.search(text, at)):
        at = syntax.start() + chance.randrange(2)
    start, end = text.rfind("\n", 0, at) + 1, text.find("\n", at) + 1 or len(text)
    line = text[start:end]
    match chance.randrange(12):
        case 0 | 1:
            return text[:at] + text[at + chance.choice([1, 1, 1, 2, 5, 20]) :], at
        case 2:
            return text[:at] + chance.choice(PIECES) + text[at + 1 :], at
        case 3:
            return text[:start] + chance.choice(["", line * 2]) + text[end:], start
        case 4:
            prefix = chance.choice(["", " ", "  ", "      ", "\t", "> ", "- "])
            return text[:start] + prefix + line.lstrip(" ") + text[end:], start
        case 5:
            return text[: end - 1] + chance.choice(["", " "]) + text[end:].lstrip(), end
        case _:
            return text[:at] + chance.choice(PIECES) + text[at:], at
