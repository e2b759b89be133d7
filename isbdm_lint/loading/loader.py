"""Files to Pages: from the cache where possible, and in parallel where that pays."""

import re
from collections.abc import Iterable
from typing import NamedTuple, TypeVar

from msgspec import msgpack
from msgspec.structs import replace

from isbdm_lint import limits
from isbdm_lint.errors import LimitError, UsageError, describe_defect
from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.encoding import decode
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.loading.jobs import BodyJob, HeadJob, HeadResult
from isbdm_lint.loading.stored import store_page, stored_page
from isbdm_lint.loading.workers import SharedParsing
from isbdm_lint.progress import Progress
from isbdm_lint.reading.dialect import reads_as_mdx
from isbdm_lint.reading.faults import fault_of
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.page import Body, Head, Import, Kind, Parsed
from isbdm_lint.reading.records import kind_of
from isbdm_lint.reading.salvage import salvage_imports
from isbdm_lint.settings.loading import Configuration
from isbdm_lint.site.layout import Source

DEFECT = "defect"
"""The `rule` of a page's fault where the linter itself failed on it."""
_BARE_CR_FENCE = re.compile(rb"(?:\xef\xbb\xbf)?---[ \t]*\r(?!\n)")
_SALVAGED_BYTES = 256 * 1024

T = TypeVar("T")


class _PageJobs(NamedTuple):
    head: HeadJob
    body: BodyJob


class _Loaded(NamedTuple):
    """The last content of a file that was loaded, and the page that it gave."""

    raw: bytes
    kind: Kind | None
    file_key: bytes
    """Where the cache has the page's PageKeys."""
    page: Parsed

    def cache_keys(self) -> set[bytes]:
        return {self.file_key, self.page.key, self.page.head_key}


class Loader:
    """Reads and parses a site's Markdown files, through the cache."""

    def __init__(
        self, files: Files, configuration: Configuration, cache: Cache, rules: tuple[str, ...], progress: Progress
    ) -> None:
        """`rules` names the front-matter rules, which run as a page is read."""
        self.files = files
        self.configuration = configuration
        self.settings = configuration.settings
        self.cache = cache
        self.rules = rules
        self.progress = progress
        self.with_bare_cr: set[str] = set()
        """Pages that read well here, but whose front matter Docusaurus cannot find."""
        self._loaded: dict[str, _Loaded] = {}
        self.salt = digest([repr(self.settings), *(text for _, text in configuration.schemas)])
        """Goes into every key of the cache whose entry depends on the settings."""
        self._file_salt = digest([self.salt, "page", *rules])

    def load(self, sources: Iterable[Source]) -> dict[str, Parsed]:
        """Return the page of each source, by path and in order. A file that cannot be read gives one with a fault."""
        pages: dict[str, Parsed] = {}
        unparsed: dict[Source, bytes] = {}
        for source in sources:
            try:
                raw = self.files.read(source.path)
            except OSError as error:
                pages[source.path] = self._unopened_page(source, error)
                continue
            page = self._parsed_before(source, raw)
            if page:
                pages[source.path] = page
            else:
                unparsed[source] = raw
        pages |= self._parse(unparsed)
        for source, raw in unparsed.items():
            file_key = self._file_key(source, raw)
            if not pages[source.path].fault:
                pages[source.path] = store_page(self.cache, file_key, pages[source.path], raw)
            self._remember(source.path, _Loaded(raw, source.kind, file_key, pages[source.path]))
        return dict(sorted(pages.items()))

    def pages_by_content(self) -> dict[bytes, Parsed]:
        """Return the pages that were loaded, by their files' bytes."""
        return {loaded.raw: loaded.page for loaded in self._loaded.values()}

    def _file_key(self, source: Source, raw: bytes) -> bytes:
        return digest([self._file_salt, f"{source.kind} {source.locale} {source.path[-3:]}", raw])

    def _parsed_before(self, source: Source, raw: bytes) -> Parsed | None:
        """Return the page that this loader, or an earlier run, has made of the same content."""
        loaded = self._loaded.get(source.path)
        if loaded and loaded.raw == raw and loaded.kind == source.kind:
            return loaded.page
        file_key = self._file_key(source, raw)
        page = stored_page(self.cache, file_key, source.path, raw)
        if page:
            self._remember(source.path, _Loaded(raw, source.kind, file_key, page))
        return page

    def _remember(self, path: str, loaded: _Loaded) -> None:
        """Keep a page as it is now loaded, and let the cache drop what only its former text needed."""
        if path in self._loaded:
            for key in self._loaded[path].cache_keys() - loaded.cache_keys():
                self.cache.release(key)
        self._loaded[path] = loaded
        if _BARE_CR_FENCE.match(loaded.raw):
            self.with_bare_cr.add(path)
        else:
            self.with_bare_cr.discard(path)

    def _parse(self, contents: dict[Source, bytes]) -> dict[str, Parsed]:
        pages: dict[str, Parsed] = {}
        jobs: dict[str, _PageJobs] = {}
        for source, raw in contents.items():
            text, fault = _decode_within_limits(raw)
            if fault:
                pages[source.path] = self._faulty_page(source.path, text, source.kind, fault)
                continue
            start = find_fences(text).body
            head = HeadJob(text[:start], source.kind, source.locale, self.rules, schemas=self.configuration.schemas)
            body = BodyJob(text, start, reads_as_mdx(source.path, self.settings.markup.format))
            jobs[source.path] = _PageJobs(head, body)
        pages |= self._pages_of(jobs)
        # The two halves of a page are read side by side. In the rare case that one bears on the other,
        # that half is read again.
        revised = {path: _revised(jobs[path], pages[path]) for path in jobs}
        return pages | self._pages_of({path: revised[path] for path in jobs if revised[path] != jobs[path]})

    def _pages_of(self, jobs: dict[str, _PageJobs]) -> dict[str, Parsed]:
        """Run the jobs whose results the cache lacks, and join each page's halves."""
        head_keys = {path: own.head.key(self.salt) for path, own in jobs.items()}
        body_keys = {path: own.body.key(self.salt) for path, own in jobs.items()}
        defects = self._run_into_cache(
            {key: jobs[path].head for path, key in head_keys.items() if self.cache.raw(key) is None},
            {key: jobs[path].body for path, key in body_keys.items() if self.cache.raw(key) is None},
        )
        pages = {}
        for path, own in jobs.items():
            defect = defects.get(head_keys[path]) or defects.get(body_keys[path])
            if defect:
                fault = Finding((0, 0), defect, help="", rule=DEFECT)
                pages[path] = self._faulty_page(path, own.body.text, own.head.kind, fault)
            else:
                pages[path] = self._joined(path, own, head_keys[path], body_keys[path])
        return pages

    def _run_into_cache(self, heads: dict[bytes, HeadJob], bodies: dict[bytes, BodyJob]) -> dict[bytes, str]:
        """Put each job's result into the cache, under its key. Return the linter's own defects, by key."""
        defects = {}
        done_here = 0

        def run_in_this_process(key: bytes, job: HeadJob | BodyJob) -> None:
            nonlocal done_here
            try:
                self.cache.put(key, msgpack.encode(job.run(self.settings)))
            except UsageError:
                raise
            except Exception as error:
                defects[key] = describe_defect(error)
            done_here += 1
            self.progress("Reading pages", done_here + len(shared.bodies), len(heads) + len(bodies))

        body_keys = list(bodies)
        texts = [(job.text, job.start, job.is_mdx) for job in bodies.values()]
        with SharedParsing(self.settings.dialect, texts) as shared:
            for key, job in heads.items():
                run_in_this_process(key, job)
            for index in shared.left_to_the_caller():
                run_in_this_process(body_keys[index], bodies[body_keys[index]])
        for index, encoded in shared.bodies.items():
            self.cache.put(body_keys[index], encoded)
        return defects

    def _unopened_page(self, source: Source, error: OSError) -> Parsed:
        message = f"The file cannot be read: {error.strerror}"
        fault = Finding((0, 0), message, help="Check its permissions.", rule="unreadable-file")
        return self._faulty_page(source.path, "", source.kind, fault)

    def _faulty_page(self, path: str, text: str, kind: Kind | None, fault: Finding, head: Head | None = None) -> Parsed:
        """Return a page that cannot be read, with what other pages need of it: its front matter and its imports."""
        if not head:
            from isbdm_lint.reading.front_matter import faulty_head

            head = faulty_head(text, fault)
        key = digest([text, fault.message])
        imports = self.cache.memo(("salvaged imports", text), tuple[Import, ...], lambda: salvage_imports(text))
        body = Body(imports=imports)
        return Parsed(path, text, kind=kind_of(head, kind), head=head, body=body, key=key, head_key=key, fault=fault)

    def _joined(self, path: str, jobs: _PageJobs, head_key: bytes, body_key: bytes) -> Parsed:
        """Make a page of the two halves that the cache has."""
        text = jobs.body.text
        result = self._decoded_from_cache(head_key, HeadResult)
        if result.head.fault:
            # Where the body begins is in doubt too.
            page = self._faulty_page(path, text, jobs.head.kind, result.head.fault, head=result.head)
            return replace(page, key=body_key, head_key=head_key)
        body = self._decoded_from_cache(body_key, Body)
        return Parsed(
            path,
            text,
            kind=result.kind,
            head=result.head,
            body=body,
            key=body_key,
            head_key=head_key,
            fault=body.fault,
            findings=result.findings,
        )

    def _decoded_from_cache(self, key: bytes, kind: type[T]) -> T:
        return msgpack.decode(self.cache.raw(key) or b"", type=kind)


def _revised(jobs: _PageJobs, page: Parsed) -> _PageJobs:
    """Return the jobs as they should have been, now that each half of the page is known."""
    head, body = jobs
    format = page.head.text("mdx", "format")
    if format in ("md", "mdx", "detect"):
        body = replace(body, is_mdx=reads_as_mdx(page.path, format))
    if head.kind and page.kind in ("page", "example") and page.body.use_of("ElementReference"):
        head = replace(head, kind="element")
    return _PageJobs(head, body)


def _decode_within_limits(raw: bytes) -> tuple[str, Finding | None]:
    """Return a file's text, or as much of it as is of use, and why it cannot be read as a page."""
    if len(raw) > limits.FILE_BYTES:
        too_large = LimitError(0, f"larger than {limits.FILE_BYTES >> 20} MiB")
        return decode(raw[:_SALVAGED_BYTES])[0], fault_of(too_large, "unreadable-file")
    text, error = decode(raw)
    if len(text) > limits.LINES and text.count("\n") > limits.LINES:
        error = LimitError(0, f"more than {limits.LINES:,} lines")
    if error:
        return text, fault_of(error, "unreadable-file")
    return text, None
