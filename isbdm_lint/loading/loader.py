"""Files to Pages: from the cache where possible, and in parallel where that pays."""

import re
from collections.abc import Iterable
from functools import partial
from typing import NamedTuple, TypeVar

from msgspec import msgpack
from msgspec.structs import replace

from isbdm_lint import limits
from isbdm_lint.errors import LimitError
from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.loading import head_start, parallel
from isbdm_lint.loading.jobs import BodyJob, HeadJob, HeadResult, run_job
from isbdm_lint.loading.stored import PageKeys, stored_page
from isbdm_lint.progress import Progress
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Body, Head, Kind, Parsed
from isbdm_lint.reading.records import kind_of
from isbdm_lint.reading.salvage import salvage_imports
from isbdm_lint.settings.loading import Configuration
from isbdm_lint.site.layout import Source

DEFECT = "defect"
"""The `rule` of a page's fault where the linter itself failed on it."""
# A worker takes about as long to start as this many jobs take to run.
_JOBS_PER_WORKER = 100
_BARE_CR_FENCE = re.compile(rb"(?:\xef\xbb\xbf)?---[ \t]*\r(?!\n)")
_SALVAGED_BYTES = 256 * 1024

T = TypeVar("T")
Jobs = dict[str, tuple[HeadJob, BodyJob]]


class _Known(NamedTuple):
    """The last text of a page that was loaded."""

    raw: bytes
    kind: Kind | None
    keys_key: bytes
    page: Parsed

    def keys(self) -> set[bytes]:
        return {self.keys_key, self.page.key, self.page.head_key}


class Loader:
    def __init__(
        self, files: Files, configuration: Configuration, cache: Cache, rules: tuple[str, ...], progress: Progress
    ) -> None:
        self.files = files
        self.configuration = configuration
        self.settings = configuration.settings
        self.cache = cache
        self.rules = rules
        self.progress = progress
        self.with_bare_cr: set[str] = set()
        """Pages that read well here, but whose front matter Docusaurus cannot find."""
        self._known: dict[str, _Known] = {}
        self.salt = digest([repr(self.settings), *(text for _, text in configuration.schemas)])
        self._page_salt = digest([self.salt, "page", *rules])

    def load(self, sources: Iterable[Source]) -> dict[str, Parsed]:
        pages: dict[str, Parsed] = {}
        due: dict[Source, bytes] = {}
        for source in sources:
            try:
                raw = self.files.read(source.path)
            except OSError as problem:
                message, help = f"The file cannot be read: {problem.strerror}", "Check its permissions."
                denied = Finding((0, 0), message, help, rule="unreadable-file")
                pages[source.path] = _salvaged(source.path, "", source.kind, denied)
                continue
            if (known := self._known.get(source.path)) and (known.raw, known.kind) == (raw, source.kind):
                pages[source.path] = known.page
            elif page := stored_page(self.cache, key := self._key(source, raw), source.path, raw):
                pages[source.path] = self._keep(source.path, _Known(raw, source.kind, key, page))
            else:
                due[source] = raw
        for source, page in zip(due, self._read(due), strict=True):
            key = self._key(source, due[source])
            pages[source.path] = self._keep(source.path, _Known(due[source], source.kind, key, page))
            if not page.fault:
                self.cache.store(key, PageKeys(page.kind, page.key, page.head_key))
        return dict(sorted(pages.items()))

    def _key(self, source: Source, raw: bytes) -> bytes:
        return digest([self._page_salt, f"{source.kind} {source.locale} {source.path[-3:]}", raw])

    def _keep(self, path: str, known: _Known) -> Parsed:
        if old := self._known.get(path):
            for key in old.keys() - known.keys():
                self.cache.release(key)
        self._known[path] = known
        (self.with_bare_cr.add if _BARE_CR_FENCE.match(known.raw) else self.with_bare_cr.discard)(path)
        return known.page

    def _read(self, contents: dict[Source, bytes]) -> list[Parsed]:
        pages: dict[str, Parsed] = {}
        jobs: Jobs = {}
        for source, raw in contents.items():
            text, fault = _text(raw)
            if fault:
                pages[source.path] = _salvaged(source.path, text, source.kind, fault)
            else:
                start = find_fences(text).body
                head = HeadJob(text[:start], source.kind, source.locale, self.rules, self.configuration.schemas)
                jobs[source.path] = head, BodyJob(text, start, _is_mdx(source.path, self.settings.markup.format))
        pages |= self.run(jobs)
        # The two halves of a page are read side by side. In the rare case that one bears on the other,
        # that half is read again.
        revised = {path: self.revised(pages[path], *pair) for path, pair in jobs.items()}
        pages |= self.run({path: pair for path, pair in revised.items() if pair != jobs[path]})
        return [pages[source.path] for source in contents]

    def revised(self, page: Parsed, head: HeadJob, body: BodyJob) -> tuple[HeadJob, BodyJob]:
        if (format := page.head.text("mdx", "format")) in ("md", "mdx", "detect"):
            body = replace(body, is_mdx=_is_mdx(page.path, format))
        if head.kind and page.kind in ("page", "example") and page.body.use_of("ElementReference"):
            head = replace(head, kind="element")
        return head, body

    def run(self, jobs: Jobs) -> dict[str, Parsed]:
        keys = {path: (head.key(self.salt), body.key(self.salt)) for path, (head, body) in jobs.items()}
        heads, bodies = self.results(
            {keys[path][0]: head for path, (head, _) in jobs.items()},
            {keys[path][1]: body for path, (_, body) in jobs.items()},
        )
        return {
            path: _page(path, jobs[path], keys[path], heads[head], bodies[body]) for path, (head, body) in keys.items()
        }

    def results(
        self, head_jobs: dict[bytes, HeadJob], body_jobs: dict[bytes, BodyJob]
    ) -> tuple[dict[bytes, HeadResult | str], dict[bytes, Body | str]]:
        """Return each job's result, or the description of a defect, by its key."""
        heads: dict[bytes, HeadResult | str] = {key: self.cache.get(key, HeadResult) or "" for key in head_jobs}
        bodies: dict[bytes, Body | str] = {key: self.cache.get(key, Body) or "" for key in body_jobs}
        due_heads = {key: job for key, job in head_jobs.items() if not heads[key]}
        due_bodies = {key: job for key, job in body_jobs.items() if not bodies[key]}
        due: list[HeadJob | BodyJob] = [*due_bodies.values(), *due_heads.values()]
        workers = min(parallel.spare_cores(), len(due) // _JOBS_PER_WORKER)
        show = partial(self.progress, "Reading pages")
        texts = [(job.text, job.start, job.is_mdx) for job in due_bodies.values()]
        encoded: list[bytes | str] = [*head_start.run(self.settings.dialect, texts)]
        encoded += parallel.run_all(partial(run_job, self.settings), due[len(encoded) :], workers, show)
        fresh = dict(zip([*due_bodies, *due_heads], encoded, strict=True))
        heads |= {key: self.stored(key, fresh[key], HeadResult) for key in due_heads}
        bodies |= {key: self.stored(key, fresh[key], Body) for key in due_bodies}
        return heads, bodies

    def stored(self, key: bytes, result: bytes | str, kind: type[T]) -> T | str:
        if isinstance(result, str):
            return result
        self.cache.put(key, result)
        return msgpack.decode(result, type=kind)


def _text(raw: bytes) -> tuple[str, Finding | None]:
    is_huge = len(raw) > limits.FILE_BYTES
    text, error = decode(raw[:_SALVAGED_BYTES] if is_huge else raw)
    if is_huge:
        error = LimitError(0, f"larger than {limits.FILE_BYTES >> 20} MiB")
    elif len(text) > limits.LINES and text.count("\n") > limits.LINES:
        error = LimitError(0, f"more than {limits.LINES:,} lines")
    return text, fault_of(error, "unreadable-file") if error else None


def _page(
    path: str, jobs: tuple[HeadJob, BodyJob], keys: tuple[bytes, bytes], head: HeadResult | str, body: Body | str
) -> Parsed:
    text = jobs[1].text
    if isinstance(head, str) or isinstance(body, str):
        defect = head if isinstance(head, str) else str(body)
        return _salvaged(path, text, jobs[0].kind, Finding((0, 0), defect, "", rule=DEFECT))
    if head.head.fault:
        # Where the body begins is in doubt too.
        return replace(_salvaged(path, text, jobs[0].kind, head.head.fault, head.head), key=keys[1], head_key=keys[0])
    return Parsed(path, text, head.kind, head.head, body, keys[1], keys[0], body.fault, head.findings)


def _is_mdx(path: str, format: str) -> bool:
    return format == "mdx" or (format == "detect" and not path.endswith(".md"))


def _salvaged(path: str, text: str, kind: Kind | None, fault: Finding, head: Head | None = None) -> Parsed:
    if not head:
        from isbdm_lint.reading.front_matter import faulty_head

        head = faulty_head(text, fault)
    key = digest([text, fault.message])
    return Parsed(path, text, kind_of(head, kind), head, Body(imports=salvage_imports(text)), key, key, fault)
