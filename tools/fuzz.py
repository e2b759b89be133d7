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
from isbdm_lint.loading.jobs import BodyJob, HeadJob
from isbdm_lint.reading.configuration.data_files import read_data_file
from isbdm_lint.reading.configuration.exports import read_module
from isbdm_lint.reading.dialect import Markup
from isbdm_lint.reading.fences import find_fences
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
_ODD = "\x00\x0b\x0c\x1c\x85\u2028\u200f\ufeff\u0301ſİ²٣\U0010ff00"


def _require_inside(text: str, spans: list[tuple[int, int]]) -> None:
    if outside := [span for span in spans if not 0 <= span[0] <= span[1] <= len(text) + 1]:
        raise ValueError(f"spans outside the text: {outside}")


def read_mdx(text: str) -> None:
    for is_mdx, settings in ((True, _SETTINGS), (False, _SETTINGS), (True, _WITH_PLUGINS)):
        body = BodyJob(text, find_fences(text).body, is_mdx).run(settings)
        msgspec.msgpack.decode(msgspec.msgpack.encode(body), type=type(body))
        texts = [*(link.label for link in body.links), *(h.title for h in body.headings), *body.property_cells]
        spans = [link.slot.span for link in body.links if link.slot] + [t.slot.span for t in texts if t]
        rendering = body.rendering
        faults = [*rendering.misread, *(failure.fault for failure in rendering.failures)]
        spans += [fact.span for facts in (faults, rendering.names, rendering.reads, body.imports) for fact in facts]
        _require_inside(text, spans + ([body.fault.span] if body.fault else []))


def read_front_matter(text: str) -> None:
    rules = tuple(rule.name for rule in all_rules().values() if rule.level == "front-matter")
    settings = _WITH_PLUGINS if len(text) % 2 else _SETTINGS
    result = HeadJob(text[: find_fences(text).body], "page", "en", rules).run(settings)
    msgspec.msgpack.decode(msgspec.msgpack.encode(result), type=type(result))
    findings = [*result.findings, *filter(None, [result.head.fault])]
    _require_inside(text, [finding.span for finding in findings] + [e.value.span for e in result.head.entries.values()])


def read_configuration(text: str) -> None:
    for name in ("docusaurus.config.ts", "docusaurus.config.js"):
        values = read_config(text, name, [], _SETTINGS.docusaurus).values
        msgspec.convert(msgspec.msgpack.decode(msgspec.msgpack.encode(values)), Settings)
    for name in ("sidebars.js", "sidebars.json", "_category_.yml"):
        msgspec.msgpack.encode(read_data_file(name, text, "sidebars" in name))
    msgspec.msgpack.encode([read_module(text, name) for name in ("a.js", "a.tsx")])
    with contextlib.suppress(UsageError):
        toml.convert(toml.parse(text, "isbdm-lint.toml"), "isbdm-lint.toml")


READERS: dict[str, Callable[[str], None]] = {
    "mdx": read_mdx,
    "front-matter": read_front_matter,
    "configuration": read_configuration,
}


def seeds(reader: str, site: Path | None = None) -> list[str]:
    bundles = [_TESTS / "base-site.txt", *sorted(_TESTS.glob("conformance/**/*.txt"))]
    files = [item for path in bundles for item in read_bundle(path).items()]
    if site:
        files += [(path.name, path.read_text(encoding="utf-8")[:4000]) for path in sorted(site.glob("docs/**/*.md*"))]
    if reader == "configuration":
        return [toml.dumps(_SETTINGS), *(text for name, text in files if name.endswith((".js", ".toml")))]
    return [
        text
        for name, text in files
        if (".md" in name or "." not in name) and (reader == "mdx" or text.startswith("---"))
    ]


def variation(texts: list[str], reader: str, chance: random.Random) -> str:
    text = chance.choice(texts)
    if reader == "front-matter":
        text = text[: find_fences(text).body]
    for _ in range(chance.choice([1, 1, 2, 3, 5, 10])):
        at, roll = chance.randrange(len(text) + 1), chance.random()
        if roll < 0.15:
            other = chance.choice(texts)
            start = chance.randrange(len(other) + 1)
            text = text[:at] + other[start : start + chance.choice([5, 30, 200])] + text[at:]
        elif roll < 0.2:
            text = text[:at] + text[at : at + chance.randrange(1, 6)] * chance.choice([3, 40, 400]) + text[at:]
        elif roll < 0.25:
            text = text[:at] + chance.choice(_ODD) + text[at:]
        else:
            text = mutate(text, chance)[0]
    return unify_line_ends(text)


def _hang(number: int, frame: FrameType | None) -> None:
    raise TimeoutError(f"no answer in {_HANG_SECONDS} s")


def main() -> int:
    parser = argparse.ArgumentParser("python -m tools.fuzz", description=__doc__)
    parser.add_argument("reader", choices=READERS)
    parser.add_argument("site", nargs="?", type=Path)
    parser.add_argument("--seconds", type=float, default=600)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    chance, texts = random.Random(arguments.seed), seeds(arguments.reader, arguments.site)
    signal.signal(signal.SIGALRM, _hang)
    failures: dict[str, str] = {}
    count, end = 0, time.monotonic() + arguments.seconds
    while time.monotonic() < end:
        text, count = variation(texts, arguments.reader, chance), count + 1
        signal.alarm(_HANG_SECONDS)
        try:
            READERS[arguments.reader](text)
        except Exception as error:
            kind = describe_defect(error).partition(":")[0]
            failures[kind] = min(failures.get(kind, text), text, key=len)
        signal.alarm(0)
    for kind, text in failures.items():
        print(f"{kind}\n    {text!r}")
    print(f"{arguments.reader}: {count:,} inputs, {len(failures)} kinds of failure")
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
