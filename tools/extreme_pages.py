"""Pages that try the limits, for the tests and the benchmark."""

from collections.abc import Callable

_ALIAS_BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 9}x]\n" for n in range(1, 30))
"""Each line names the one above it nine times."""

PAST_LIMITS: dict[str, Callable[[int], str]] = {
    "a huge page": lambda size: "Some words.\n" * (size // 12 + 1),
    "20,000 nested elements": lambda _: "<div>\n" * 20_000 + "</div>\n" * 20_000,
    "20,000 nested inline elements": lambda _: "x " + "<b>" * 20_000 + "</b>" * 20_000,
    "20,000 nested quotations": lambda _: "> " * 20_000 + "x",
    "20,000 nested lists": lambda _: "1. " * 20_000 + "x",
    "20,000 nested JavaScript lists": lambda _: "{" + "[" * 20_000 + "]" * 20_000 + "}",
    "20,000 nested parentheses": lambda _: "{" + "(" * 20_000 + "1" + ")" * 20_000 + "}",
    "20,000 nested functions": lambda _: "{" + "".join(f"a{n} => " for n in range(20_000)) + "1}",
    "a sum of 20,000 names": lambda _: "{" + "a + " * 20_000 + "1}",
    "a million lines": lambda _: "- \n" * 1_000_000,
    "20,000 nested YAML lists": lambda _: "---\na: " + "[" * 20_000 + "]" * 20_000 + "\n---\n",
    "a YAML alias bomb": lambda _: f"---\n{_ALIAS_BOMB}---\n",
}
"""Each takes the size in bytes that a huge page should have."""

_INLINE_PIECES = [
    "{", "<", "[", "`", "]", "*", "![", "[a](", "[a](<", "[a][", "*a ", "_a*", "~~a", "`a``", "&a", "\\", ":a[",
    ":a{b ", "<a ", "<a/>", "<!--", "{a}", "{a ", "{'", "{/*", "{(", "<a b={", "www.", "http://", "a|", "# ", "{#",
    "[a](/b ", "[a] (", "**a ", "<b style='a'/>", "<br>a</br>", "{frontMatter.a.b}",
    "(", "a) ", "“a ", " 'a", "a.", "the ", "ab , cd.. ", "Книгa ", "7hellip; ", "an XXX ", "the manifestaton of ",
]  # fmt: skip
_BLOCK_PIECES = [
    "a\n:::b c\n", "a\n##b\n", "a\n", "<a/>\n", "{a}\n", "- a\n", "> a\n", "> a\nb\n", "> # a\nb\n", "[a]: b\n", "[a\n",
    "## a\n", ":::a\n:::\n", "|a|\n|-|\n", "[^a]: b\n", "<!-- a -->\n", "```\n", "import a\n\n", "<a/>b\n", "> <a/>\n",
    "[a](/b) ", "- <a/>\n",
]  # fmt: skip


def _repeating(piece: str) -> Callable[[int], str]:
    return lambda count: piece * count


_REPETITIONS = {repr(piece): _repeating(piece) for piece in (*_INLINE_PIECES, *_BLOCK_PIECES)}

GROWING: dict[str, Callable[[int], str]] = _REPETITIONS | {
    "a long heading of {#": lambda count: "## " + "{/**/}`{#`" * count,
    "a long table": lambda count: "|Property|\n|-|\n" + "|a|\n" * count,
    "a long row": lambda count: "|a|\n|-|\n" + "|`a" * count,
    "many names": lambda count: "{[" + "a, f(b), " * count + "]}",
    "many functions": lambda count: (
        "".join(f"export const f{n} = () => f{n + 1}();\n" for n in range(count)) + "\n{f0()}"
    ),
    "many tabs": lambda count: (
        "<Tabs defaultValue='a'>\n" + "".join(f"<TabItem value='{n}'/>\n" for n in range(count)) + "</Tabs>"
    ),
    "a long expression": lambda count: "{[" + "{a: 'b'}," * count + "]}",
    "a long broken expression": lambda count: "{[" + "{a: 'b'} " * count + "]}",
    "an expression that keeps failing": lambda count: "a { b\n" + "+}\n" * count,
    "a closed expression that keeps failing": lambda count: "{ b\n" + "+;\n" * count + "}",
    "an expression that fails unnoticed": lambda count: "<a b={" + "a=>;\n" * count + "}",
    "many keys": lambda count: "---\n" + "".join(f"a{n}: b\n" for n in range(count)) + "---\n",
    "many unspaced keys": lambda count: "---\n" + "".join(f"a{n}:b\n" for n in range(count)) + "---\n",
}
"""Pages whose size is in step with a count."""
