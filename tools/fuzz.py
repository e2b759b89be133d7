"""Feed a reader seeded mutations of our fixtures, and of any pages given, until the time is up.

A crash, a hang or a span outside the text is printed with its input, and fails the run.
"""

import argparse
import contextlib
import random
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from types import FrameType

import msgspec

from isbdm_lint.errors import UsageError, describe_defect
from isbdm_lint.files.encoding import unify_line_ends
from isbdm_lint.finding import Span
from isbdm_lint.loading.jobs import BodyJob, HeadJob
from isbdm_lint.reading.configuration.data_files import read_data_file
from isbdm_lint.reading.configuration.exports import read_module
from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Body
from isbdm_lint.rules.registry import all_rules
from isbdm_lint.settings import toml
from isbdm_lint.settings.docusaurus import read_config
from isbdm_lint.settings.model import Address, Settings
from tools.bundles import read_bundle
from tools.mutation import mutate

_TESTS = Path(__file__).parents[1] / "tests"
_SETTINGS = Settings()
_WITH_PLUGINS = Settings(
    site=Address(docusaurus_version="3.8.1"), markup=Markup(math=True, admonitions="any", unknown_plugins=("a",))
)
_HANG_SECONDS = 5
_ODD_CHARACTERS = "\x00\x0b\x0c\x1c\x85\u2028\u200f\ufeff\u0301ſİ²٣\U0010ff00"


def _require_inside(text: str, spans: list[Span]) -> None:
    if outside := [span for span in spans if not 0 <= span[0] <= span[1] <= len(text) + 1]:
        raise ValueError(f"spans outside the text: {outside}")


def _require_cacheable(facts: msgspec.Struct) -> None:
    """Raise if what was read does not come back from the cache's format."""
    msgspec.msgpack.decode(msgspec.msgpack.encode(facts), type=type(facts))


def _spans_in(body: Body) -> list[Span]:
    spans = [link.slot.span for link in body.links if link.slot]
    spans += [link.label.slot.span for link in body.links if link.label]
    spans += [heading.title.slot.span for heading in body.headings if heading.title]
    spans += [cell.slot.span for cell in body.property_cells]
    rendering = body.rendering
    spans += [failure.fault.span for failure in rendering.failures]
    for facts in (rendering.misread, rendering.names, rendering.reads, body.imports):
        spans += [fact.span for fact in facts]
    if body.fault:
        spans.append(body.fault.span)
    return spans


def try_as_body(text: str) -> None:
    """Read a page's body as MDX and as Markdown, and as MDX on a site with plugins."""
    for is_mdx, settings in ((True, _SETTINGS), (False, _SETTINGS), (True, _WITH_PLUGINS)):
        body = BodyJob(text, find_fences(text).body, is_mdx).run(settings)
        _require_cacheable(body)
        _require_inside(text, _spans_in(body))


def try_as_front_matter(text: str) -> None:
    """Read a page's front matter, and run the rules that need nothing else."""
    rules = tuple(rule.name for rule in all_rules().values() if rule.level == "front-matter")
    settings = _WITH_PLUGINS if len(text) % 2 else _SETTINGS
    result = HeadJob(text[: find_fences(text).body], "page", "en", rules).run(settings)
    _require_cacheable(result)
    spans = [finding.span for finding in result.findings]
    spans += [entry.value.span for entry in result.head.entries.values()]
    if result.head.fault:
        spans.append(result.head.fault.span)
    _require_inside(text, spans)


def try_as_configuration(text: str) -> None:
    """Read a text as each kind of file that configures a site or the linter."""
    for name in ("docusaurus.config.ts", "docusaurus.config.js"):
        values = read_config(text, name, [], _SETTINGS.docusaurus).values
        msgspec.convert(msgspec.msgpack.decode(msgspec.msgpack.encode(values)), Settings)
    for name in ("sidebars.js", "sidebars.json", "_category_.yml"):
        msgspec.msgpack.encode(read_data_file(name, text, "sidebars" in name))
    msgspec.msgpack.encode([read_module(text, name) for name in ("a.js", "a.tsx")])
    with contextlib.suppress(UsageError):
        toml.convert(toml.parse(text, "isbdm-lint.toml"), "isbdm-lint.toml")


READERS: dict[str, Callable[[str], None]] = {
    "mdx": try_as_body,
    "front-matter": try_as_front_matter,
    "configuration": try_as_configuration,
}


def seeds(reader: str, site: Path | None = None) -> list[str]:
    """Return the texts to start from: our fixtures that suit a reader, and the beginnings of a site's pages."""
    files: list[tuple[str, str]] = []
    for bundle in (_TESTS / "base-site.txt", *sorted(_TESTS.glob("conformance/**/*.txt"))):
        files += read_bundle(bundle).items()
    if site:
        files += [(path.name, path.read_text(encoding="utf-8")[:4000]) for path in sorted(site.glob("docs/**/*.md*"))]
    if reader == "configuration":
        return [toml.settings_as_toml(_SETTINGS), *(text for name, text in files if name.endswith((".js", ".toml")))]
    pages = [text for name, text in files if ".md" in name or "." not in name]
    if reader == "front-matter":
        return [text for text in pages if text.startswith("---")]
    return pages


def variation(texts: list[str], reader: str, chance: random.Random) -> str:
    """Return one of the texts after up to ten changes."""
    text = chance.choice(texts)
    if reader == "front-matter":
        text = text[: find_fences(text).body]
    for _ in range(chance.choice([1, 1, 2, 3, 5, 10])):
        text = _changed_once(text, texts, chance)
    return unify_line_ends(text)


def _changed_once(text: str, others: list[str], chance: random.Random) -> str:
    """Insert a piece of another text, a long repetition or an odd character, or else make an editor's slip."""
    at = chance.randrange(len(text) + 1)
    roll = chance.random()
    if roll < 0.15:
        other = chance.choice(others)
        start = chance.randrange(len(other) + 1)
        inserted = other[start : start + chance.choice([5, 30, 200])]
    elif roll < 0.2:
        inserted = text[at : at + chance.randrange(1, 6)] * chance.choice([3, 40, 400])
    elif roll < 0.25:
        inserted = chance.choice(_ODD_CHARACTERS)
    else:
        mutated, _ = mutate(text, chance)
        return mutated
    return text[:at] + inserted + text[at:]


def _raise_timeout(number: int, frame: FrameType | None) -> None:
    raise TimeoutError(f"no answer in {_HANG_SECONDS} s")


def _failure_on(text: str, reader: str) -> str:
    """Return the kind and the place of the error that a reader raises on a text, if it raises one or hangs."""
    signal.alarm(_HANG_SECONDS)
    try:
        READERS[reader](text)
    except Exception as error:
        return describe_defect(error).partition(":")[0]
    finally:
        signal.alarm(0)
    return ""


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.fuzz", description=__doc__)
    parser.add_argument("reader", choices=READERS)
    parser.add_argument("site", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    chance = random.Random(arguments.seed)
    texts = seeds(arguments.reader, arguments.site)
    signal.signal(signal.SIGALRM, _raise_timeout)
    failures: dict[str, str] = {}
    count = 0
    end = time.monotonic() + arguments.seconds
    while time.monotonic() < end:
        text = variation(texts, arguments.reader, chance)
        count += 1
        if kind := _failure_on(text, arguments.reader):
            # Of each kind, the shortest input is kept.
            failures[kind] = min(failures.get(kind, text), text, key=len)
    for kind, text in failures.items():
        print(f"{kind}\n    {text!r}")
    print(f"{arguments.reader}: {count:,} inputs, {len(failures)} kinds of failure")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
