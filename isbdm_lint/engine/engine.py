"""One site, from its files to its findings. An Engine may be kept, and told of edits."""

from collections.abc import Collection
from functools import cached_property

from msgspec.structs import replace

from isbdm_lint.engine.baseline import Baseline
from isbdm_lint.engine.checking import Checker, Outcome, SavedChecks, one_for_each_cause, paths_with_a_cause
from isbdm_lint.engine.inputs import read_inputs
from isbdm_lint.engine.notices import notices_of, require_pages
from isbdm_lint.engine.placing import with_places
from isbdm_lint.engine.request import Request
from isbdm_lint.engine.result import Result
from isbdm_lint.engine.selection import Selection
from isbdm_lint.engine.unneeded import unneeded_entries
from isbdm_lint.files.cache import Cache, digest
from isbdm_lint.files.memory import Memory
from isbdm_lint.files.source import Files
from isbdm_lint.files.tracked import tracked_layer
from isbdm_lint.finding import Finding
from isbdm_lint.history.repositories import history_of
from isbdm_lint.loading.assembly import assemble, renew
from isbdm_lint.loading.loader import DEFECT, Loader
from isbdm_lint.progress import Progress, unwatched
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.loading import Configuration, load_settings, own_file
from isbdm_lint.site.ledger import Ledger
from isbdm_lint.site.model import Evidence, Site
from isbdm_lint.site.past import git_notices
from isbdm_lint.targets.unpublished import is_never_built

_EVERYTHING = Request()
_SMALL_SITE = 50
"""With no more pages, a second process for the checks does not pay."""
_LARGE_SITE = 1000
"""With more pages, memory counts for more than time: no second process holds them, and some are decoded twice."""


class Engine:
    """Checks one site, as a request asks."""

    def __init__(
        self, source: Files, request: Request = _EVERYTHING, cache: Cache | None = None, progress: Progress = unwatched
    ) -> None:
        self.files = Memory(below=source)
        """Repairs are tried in this layer."""
        self.request = request
        self.cache = cache or Cache()
        self.progress = progress
        self.evidence = Evidence(history_of(source, self.cache))
        self._input_notices: list[str] = []
        self._settings_file = own_file(self.files, request.config)
        self._configure(load_settings(self.files, self.cache, self._settings_file))

    def _configure(self, configuration: Configuration) -> None:
        """Begin anew with other settings. Settings that are refused leave the old ones in force."""
        self.selection = Selection(configuration, self.request)
        self.configuration = configuration
        rules = tuple(rule.name for rule in self.selection.rules_at("front-matter"))
        self.loader = Loader(self.files, configuration, self.cache, rules, self.progress)
        if self.evidence.history:
            self.evidence.history.pages_by_content = self.loader.pages_by_content
        remembered_rules = [rule.name for rule in self.selection.rules.values() if rule.level != "inputs"]
        # A hook's runs take turns with others, and see other files.
        files_seen = "tracked" if tracked_layer(self.files) else "all"
        self._checks_key = digest(["checks", self.loader.salt, configuration.text, files_seen, *remembered_rules])
        self._checker: Checker | None = None

    @property
    def checker(self) -> Checker:
        if not self._checker:
            self._checker = self._checker_from_cache() or self._new_checker()
        return self._checker

    def _checker_from_cache(self) -> Checker | None:
        """Take up where the last run ended, unless the site's structure has changed since."""
        saved = self.cache.get(self._checks_key, SavedChecks)
        if not saved:
            return None
        site = assemble(self.loader, self.evidence, Ledger(saved.ledger))
        if not renew(site, self.loader):
            return None
        return Checker(site, self.selection, saved)

    def _new_checker(self) -> Checker:
        return Checker(assemble(self.loader, self.evidence), self.selection)

    @property
    def site(self) -> Site:
        return self.checker.site

    @cached_property
    def baseline(self) -> Baseline:
        return Baseline(self.files, self.request.baseline, lambda: self.site)

    @cached_property
    def inputs(self) -> Inputs:
        inputs, self._input_notices = read_inputs(self.request, self.site, self.loader, self._settings_file)
        return inputs

    def update(self, paths: Collection[str] | None = None) -> None:
        """Take note that the source or the evidence has changed. For edits to pages, naming them is quicker."""
        pages = self._checker.site.pages if self._checker else {}
        if paths is None or not all(path in pages and self.files.is_file(path) for path in paths):
            paths = None
            self._reload_all_but_pages()
        if self._checker and not renew(self._checker.site, self.loader, paths):
            self._checker = self._new_checker()

    def _reload_all_but_pages(self) -> None:
        """Look again at the settings, the baseline and git."""
        settings_file = own_file(self.files, self.request.config)
        configuration = load_settings(self.files, self.cache, settings_file)
        self.__dict__.pop("baseline", None)
        if self.evidence.history:
            self.evidence.history.forget()
        if configuration != self.configuration:
            self._configure(configuration)
            self._settings_file = settings_file

    def covers(self, path: str) -> bool:
        """Whether findings and fixes in a file are this request's business."""
        if any(file.name == path for file in self.inputs.rdf_files):
            return True
        return self.selection.is_given(path) and not self.selection.is_excluded(path)

    def findings(self, with_inputs: bool = True) -> list[Finding]:
        """Return all findings in order, accepted ones too.

        Comparing the inputs of `--build`, `--rdf` and `--since` is slow, and is never remembered.
        """
        self.checker.defects.clear()
        not_run = [] if with_inputs else self._input_rules
        if not self.checker.outcomes and _SMALL_SITE < len(self.site.pages) <= _LARGE_SITE:
            pages = self.site.pages.values()
            self.checker.check_on_two_cores(page for page in pages if self.covers(page.path) and not page.fault)
        outcomes = self.checker.of_site()
        if with_inputs:
            outcomes.append(self.checker.of_inputs(self.inputs))
        paths = set(self.site.pages)
        for outcome in outcomes:
            paths.update(outcome.findings)
        found = []
        for done, path in enumerate(sorted(paths)):
            self.progress("Checking pages", done, len(paths))
            found += self._findings_of_file(path, outcomes, not_run)
            if len(paths) > _LARGE_SITE and path in self.site.pages:
                self.site.pages[path].free_memory()
        return one_for_each_cause(found)

    def findings_in(self, path: str, without: Collection[str] = ()) -> list[Finding]:
        """Return one file's findings, with no more work than they need.

        The inputs are not compared, and the site rules that are named in `without` are not run.
        """
        not_run = [*without, *self._input_rules]
        site_outcomes = self.checker.of_site(without)
        found = self._findings_of_file(path, site_outcomes, not_run)
        if not any(finding.cause for finding in found):
            return found
        # Only the site's first finding with each cause is kept, and it may be in another file.
        page_outcomes = [self.checker.of_page(page) for page in self.site.pages.values() if not page.fault]
        found = []
        for other in sorted(paths_with_a_cause([*site_outcomes, *page_outcomes])):
            found += self._findings_of_file(other, site_outcomes, not_run)
        return [finding for finding in one_for_each_cause(found) if finding.path == path]

    @property
    def _input_rules(self) -> list[str]:
        return [rule.name for rule in self.selection.rules_at("inputs")]

    def _findings_of_file(self, path: str, site_outcomes: list[Outcome], not_run: Collection[str]) -> list[Finding]:
        """Join a file's own findings with those of the site's rules, sorted and without those that are turned off."""
        found = []
        for outcome in site_outcomes:
            if path in outcome.findings:
                found += outcome.findings[path]
        page = self.site.pages.get(path)
        if not self.covers(path):
            found = [finding for finding in found if any(self.covers(other) for other, _ in finding.stands_for)]
        elif page and not page.fault:
            own = self.checker.of_page(page).findings.get(path, [])
            found = self.checker.unsuppressed(page, own + found, not_run)
        if page and found and is_never_built(self.site, page):
            found = [finding for finding in found if finding.rule == "unused-translation"]
        kept = [self._within_request(finding) for finding in found if not self.selection.is_ignored(finding.rule, path)]
        return sorted(kept, key=lambda finding: (finding.span, finding.rule, finding.message))

    def _within_request(self, finding: Finding) -> Finding:
        """Drop a finding's fix if it would edit a file that was not asked for."""
        if finding.fix and finding.fix.path and not self.covers(finding.fix.path):
            return replace(finding, fix=None)
        return finding

    @property
    def notices_of_reading(self) -> list[str]:
        """What could not be read or known of the site's files."""
        return list(notices_of(self.site, self.selection, self.loader))

    @property
    def notices(self) -> list[str]:
        """What the run could not check."""
        of_git = git_notices(self.site, compares_translations="outdated-translation" in self.selection.rules)
        return [*self.notices_of_reading, *of_git, *self._input_notices]

    @property
    def defects(self) -> list[str]:
        """Where the linter itself failed, in reading a page or in a rule."""
        unread = []
        for path, page in self.site.pages.items():
            if page.fault and page.fault.rule == DEFECT:
                unread.append(f"{self.files.shown(path)}: {page.fault.message}")
        return [*unread, *self.checker.defects]

    def require_pages(self) -> None:
        """Refuse a run that would check nothing."""
        require_pages(self.site, self.selection)

    def result(self) -> Result:
        """Check the site, and return the findings that the baseline does not accept, with the counts for a report."""
        self.require_pages()
        baseline = self.baseline
        findings = self.findings()
        new = baseline.new(findings)
        defects = self.defects
        unneeded = 0
        if not defects:
            unneeded = unneeded_entries(baseline, findings, self.site, self.inputs, self.selection).total()
        pages = [page for page in self.site.pages.values() if self.covers(page.path)]
        outcomes = [self.checker.of_page(page) for page in pages if not page.fault]
        return Result(
            site=self.site,
            inputs=self.inputs,
            entries=with_places(new, self.site, self.inputs, self.selection),
            files=len(pages),
            links=sum(outcome.links for outcome in outcomes),
            unchecked=sum(outcome.unchecked for outcome in outcomes),
            accepted=len(findings) - len(new),
            unneeded=unneeded,
            notices=self.notices,
            defects=defects,
            fails=any(self.selection.fails(finding.rule) for finding in new),
        )

    def save(self) -> None:
        """Leave in the cache what a later run can use."""
        if self._checker and self._checker.is_changed:
            self.cache.store(self._checks_key, self._checker.saved())
        self.cache.save()
