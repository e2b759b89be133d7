"""One site, from its files to its findings. An Engine may be kept, and told of edits."""

from collections.abc import Collection
from functools import cached_property

from msgspec.structs import replace

from isbdm_lint.engine.baseline import Baseline
from isbdm_lint.engine.checking import Checker, Outcome
from isbdm_lint.engine.coverage import unneeded_entries
from isbdm_lint.engine.gathering import one_for_each_cause
from isbdm_lint.engine.inputs import read_inputs
from isbdm_lint.engine.notices import notices_of, require_pages
from isbdm_lint.engine.placing import Placer
from isbdm_lint.engine.recall import keep, recall
from isbdm_lint.engine.request import Request
from isbdm_lint.engine.result import Result
from isbdm_lint.engine.selection import Selection
from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.memory import Memory
from isbdm_lint.files.source import Files
from isbdm_lint.finding import Finding
from isbdm_lint.history.repositories import history_of
from isbdm_lint.loading.assembly import assemble, renew
from isbdm_lint.loading.loader import DEFECT, Loader
from isbdm_lint.progress import Progress, unwatched
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.loading import load_settings, own_file
from isbdm_lint.site.model import Evidence, Site

_EVERYTHING = Request()


class Engine:
    def __init__(
        self, source: Files, request: Request = _EVERYTHING, cache: Cache | None = None, progress: Progress = unwatched
    ) -> None:
        self.files = Memory(below=source)
        """Repairs are tried in this layer."""
        self.request = request
        self.cache = cache or Cache()
        self.progress = progress
        self.evidence = Evidence(history_of(source, self.cache))
        self._notices: list[str] = []
        self._own = own_file(self.files, request.config)
        self.configuration = load_settings(self.files, self.cache, self._own)
        self._configure()

    def _configure(self) -> None:
        self.selection = Selection(self.configuration, self.request)
        rules = tuple(rule.name for rule in self.selection.at("front-matter"))
        self.loader = Loader(self.files, self.configuration, self.cache, rules, self.progress)
        self._key = digest(["recall", self.loader.salt, self.configuration.text, *self.selection.rules])
        self._checker: Checker | None = None

    @property
    def checker(self) -> Checker:
        if not self._checker and (recalled := recall(self.cache, self._key)):
            site = assemble(self.loader, self.evidence, recalled[0])
            self._checker = Checker(site, self.selection, recalled[1]) if renew(site, self.loader) else None
        if not self._checker:
            self._checker = Checker(assemble(self.loader, self.evidence), self.selection)
        return self._checker

    @property
    def site(self) -> Site:
        return self.checker.site

    @cached_property
    def baseline(self) -> Baseline:
        return Baseline(self.files, self.request.baseline, lambda: self.site)

    @cached_property
    def inputs(self) -> Inputs:
        inputs, self._notices = read_inputs(self.request, self.site, self.loader, self._own)
        return inputs

    def update(self, paths: Collection[str] | None = None) -> None:
        """Take note that the source or the evidence has changed. For edits to pages, naming them is quicker."""
        known = self._checker.site.pages if self._checker else {}
        if paths is None or not all(path in known and self.files.is_file(path) for path in paths):
            paths, own = None, own_file(self.files, self.request.config)
            configuration = load_settings(self.files, self.cache, own)
            self.__dict__.pop("baseline", None)
            if self.evidence.history:
                self.evidence.history.forget()
            if configuration != self.configuration:
                Selection(configuration, self.request)  # Settings that are refused leave the old ones in force.
                self._own, self.configuration = own, configuration
                self._configure()
        if self._checker and not renew(self._checker.site, self.loader, paths):
            self._checker = Checker(assemble(self.loader, self.evidence), self.selection)

    def covers(self, path: str) -> bool:
        """Whether findings and fixes in a file are this request's business."""
        is_given = self.selection.is_given(path) or any(file.name == path for file in self.inputs.rdf_files)
        return is_given and not self.selection.is_excluded(path)

    def findings(self) -> list[Finding]:
        """Return all findings in order, accepted ones too."""
        self.checker.defects.clear()
        outcomes = [*self.checker.of_site(), self.checker.of_inputs(self.inputs)]
        paths = sorted({*self.site.pages, *(path for outcome in outcomes for path in outcome.findings)})
        found = []
        for done, path in enumerate(paths):
            self.progress("Checking pages", done, len(paths))
            found += self._findings_in(path, outcomes)
        return one_for_each_cause(found)

    def findings_in(self, path: str) -> list[Finding]:
        """Return one file's findings, with no more work than they need. The inputs are not compared."""
        outcomes = self.checker.of_site()
        found = self._findings_in(path, outcomes)
        if not any(finding.cause for finding in found):
            return found
        everything = [*outcomes, *(self.checker.of_page(page) for page in self.site.pages.values() if not page.fault)]
        paths = {f.path for outcome in everything for own in outcome.findings.values() for f in own if f.cause}
        gathered = one_for_each_cause([f for other in sorted(paths) for f in self._findings_in(other, outcomes)])
        return [finding for finding in gathered if finding.path == path]

    def _findings_in(self, path: str, outcomes: list[Outcome]) -> list[Finding]:
        if not self.covers(path):
            return []
        found = [finding for outcome in outcomes if path in outcome.findings for finding in outcome.findings[path]]
        if (page := self.site.pages.get(path)) and not page.fault:
            found = self.checker.unsuppressed(page, [*self.checker.of_page(page).findings.get(path, ()), *found])
        kept = (self._limited(finding) for finding in found if not self.selection.is_ignored(finding.rule, path))
        return sorted(kept, key=lambda finding: (finding.span, finding.rule, finding.message))

    def _limited(self, finding: Finding) -> Finding:
        """Drop a fix that would edit a file which was not asked for."""
        is_outside = finding.fix and finding.fix.path and not self.covers(finding.fix.path)
        return replace(finding, fix=None) if is_outside else finding

    @property
    def notices(self) -> list[str]:
        return [*notices_of(self.site, self.selection, self.loader), *self._notices]

    @property
    def defects(self) -> list[str]:
        faults = ((path, page.fault) for path, page in self.site.pages.items())
        unread = (f"{self.files.shown(path)}: {f.message}" for path, f in faults if f and f.rule == DEFECT)
        return [*unread, *self.checker.defects]

    def require_pages(self) -> None:
        require_pages(self.site, self.selection)

    def result(self) -> Result:
        self.require_pages()
        baseline, findings, defects = self.baseline, self.findings(), self.defects
        new = baseline.new(findings)
        pages = [page for page in self.site.pages.values() if self.covers(page.path)]
        outcomes = [self.checker.of_page(page) for page in pages if not page.fault]
        return Result(
            site=self.site,
            inputs=self.inputs,
            entries=Placer(self.site, self.inputs, self.selection).entries(new),
            files=len(pages),
            links=sum(outcome.links for outcome in outcomes),
            unchecked=sum(outcome.unchecked for outcome in outcomes),
            accepted=len(findings) - len(new),
            unneeded=0
            if defects
            else unneeded_entries(baseline, findings, self.site, self.inputs, self.selection).total(),
            notices=self.notices,
            defects=defects,
            fails=any(self.selection.fails(finding.rule) for finding in new),
        )

    def save(self) -> None:
        """Leave in the cache what a later run can use."""
        if self._checker and self._checker.is_changed:
            keep(self.cache, self._key, self._checker)
        self.cache.save()
