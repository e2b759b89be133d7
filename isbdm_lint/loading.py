"""Files to Pages: from the cache where possible, and in parallel where that pays."""

import os
import re
from collections.abc import Iterable
from functools import partial

from msgspec import msgpack
from msgspec.structs import replace

from isbdm_lint import head_start, limits, parallel
from isbdm_lint.cache import Cache, digest
from isbdm_lint.errors import LimitError
from isbdm_lint.files import Files
from isbdm_lint.finding import Finding
from isbdm_lint.jobs import BodyJob, HeadJob, HeadResult, kind_of, run_job
from isbdm_lint.progress import Progress
from isbdm_lint.reading.encoding import decode
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Body, Head, Kind, Page
from isbdm_lint.reading.salvage import salvage_imports, salvage_keys
from isbdm_lint.settings.model import Settings
from isbdm_lint.site.layout import Source

DEFECT = "defect"
"""The `rule` of a page's fault where the linter itself failed on it."""
# A worker takes about as long to start as this many jobs take to run.
_JOBS_PER_WORKER = 100
_BARE_CR_FENCE = re.compile(rb"(?:\xef\xbb\xbf)?---[ \t]*\r(?!\n)")
_SALVAGED_BYTES = 256 * 1024

Jobs = dict[str, tuple[HeadJob, BodyJob]]


class Loader:
    def __init__(
        self, files: Files, settings: Settings, cache: Cache, rules: tuple[str, ...], progress: Progress
    ) -> None:
        self.files = files
        self.settings = settings
        self.cache = cache
        self.rules = rules
        self.progress = progress
        self.findings: dict[str, tuple[Finding, ...]] = {}
        """What the front-matter rules found, by path."""
        self.keys: dict[str, tuple[bytes, bytes]] = {}
        """The cache keys of each page's front matter and body."""
        self.with_bare_cr: set[str] = set()
        """Pages that read well here, but whose front matter Docusaurus cannot find."""
        own_schemas: list[str] = []
        if settings.schemas:
            from isbdm_lint.schema_files import own_schema_texts

            own_schemas = list(own_schema_texts(tuple(settings.schemas.values())).values())
        self.salt = digest([repr(settings), *own_schemas])

    def load(self, sources: Iterable[Source]) -> dict[str, Page]:
        pages: dict[str, Page] = {}
        jobs: Jobs = {}
        for source in sources:
            text, fault = self.text(source.path)
            if fault:
                pages[source.path] = _salvaged(source.path, text, source.kind, fault)
            else:
                start = find_fences(text).body
                body = BodyJob(text, start, self.is_mdx(source.path, self.settings.markup.format))
                jobs[source.path] = HeadJob(text[:start], source.kind, source.locale, self.rules), body
        pages |= self.run(jobs)
        # The two halves of a page are read side by side. In the rare case that one bears on the other,
        # that half is read again.
        revised = {path: self.revised(pages[path], *pair) for path, pair in jobs.items()}
        pages |= self.run({path: pair for path, pair in revised.items() if pair != jobs[path]})
        return dict(sorted(pages.items()))

    def text(self, path: str) -> tuple[str, Finding | None]:
        try:
            raw = self.files.read(path)
        except OSError as problem:
            message, help = f"The file cannot be read: {problem.strerror}", "Check its permissions."
            return "", Finding((0, 0), message, help, rule="unreadable-file")
        if _BARE_CR_FENCE.match(raw):
            self.with_bare_cr.add(path)
        is_huge = len(raw) > limits.FILE_BYTES
        text, error = decode(raw[:_SALVAGED_BYTES] if is_huge else raw)
        if is_huge:
            error = LimitError(0, f"larger than {limits.FILE_BYTES >> 20} MiB")
        elif len(text) > limits.LINES and text.count("\n") > limits.LINES:
            error = LimitError(0, f"more than {limits.LINES:,} lines")
        return text, fault_of(error, "unreadable-file") if error else None

    @staticmethod
    def is_mdx(path: str, format: str) -> bool:
        return format == "mdx" or (format == "detect" and os.path.splitext(path)[1] != ".md")

    def revised(self, page: Page, head: HeadJob, body: BodyJob) -> tuple[HeadJob, BodyJob]:
        if (format := page.head.text("mdx", "format")) in ("md", "mdx", "detect"):
            body = replace(body, is_mdx=self.is_mdx(page.path, format))
        if head.kind and page.kind in ("page", "example") and page.body.use_of("ElementReference"):
            head = replace(head, kind="element")
        return head, body

    def run(self, jobs: Jobs) -> dict[str, Page]:
        keys = {path: (head.key(self.salt), body.key(self.salt)) for path, (head, body) in jobs.items()}
        self.keys |= keys
        heads = {key: self.cache.get(key, HeadResult) for key, _ in keys.values()}
        bodies = {key: self.cache.get(key, Body) for _, key in keys.values()}
        due_bodies = {key: jobs[path][1] for path, (_, key) in keys.items() if bodies[key] is None}
        due_heads = {key: jobs[path][0] for path, (key, _) in keys.items() if heads[key] is None}
        results = head_start.run(self.settings, list(due_bodies.values()))
        due: list[HeadJob | BodyJob] = [*due_bodies.values(), *due_heads.values()]
        workers = min(parallel.spare_cores(), len(due) // _JOBS_PER_WORKER)
        show = partial(self.progress.show, "Reading pages")
        results += parallel.run_all(partial(run_job, self.settings), due[len(results) :], workers, show)
        defects = {}
        for key, result in zip([*due_bodies, *due_heads], results, strict=True):
            if isinstance(result, str):
                defects[key] = result
                continue
            self.cache.put(key, result)
            if key in heads:
                heads[key] = msgpack.decode(result, type=HeadResult)
            else:
                bodies[key] = msgpack.decode(result, type=Body)
        pages = {}
        for path, (head_key, body_key) in keys.items():
            head, body, text = heads[head_key], bodies[body_key], jobs[path][1].text
            if head is None or body is None:
                fault = Finding((0, 0), defects.get(head_key) or defects[body_key], "", rule=DEFECT)
                pages[path] = _salvaged(path, text, jobs[path][0].kind, fault)
            elif head.head.fault:
                # Where the body begins is in doubt too.
                pages[path] = Page(
                    path, text, head.kind, head.head, Body(imports=salvage_imports(text)), head.head.fault
                )
            else:
                pages[path] = Page(path, text, head.kind, head.head, body, body.fault)
                self.findings[path] = head.findings
        return pages


def _salvaged(path: str, text: str, kind: Kind | None, fault: Finding) -> Page:
    fences = find_fences(text)
    head = Head(salvage_keys(text[fences.start : fences.end]), fault=fault)
    return Page(path, text, kind_of(head, kind), head, Body(imports=salvage_imports(text)), fault)
