"""One site, from its files to its findings."""

import os
import posixpath

from msgspec.structs import replace

from isbdm_lint.cli.options import Options
from isbdm_lint.cli.progress import Progress
from isbdm_lint.engine.recall import Recall
from isbdm_lint.errors import UsageError, describe_defect
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.disk import Disk, Files, shown_path
from isbdm_lint.files.git import Git, Revision, repository_of
from isbdm_lint.finding import Finding, Severity
from isbdm_lint.globs import path_matcher
from isbdm_lint.loading.assembly import assemble
from isbdm_lint.loading.loader import DEFECT, Loader
from isbdm_lint.reading.page import Page
from isbdm_lint.rules.registry import Level, Rule, all_rules, require_known
from isbdm_lint.rules.suppression import Suppressions
from isbdm_lint.settings.loading import SETTINGS_FILE, Configuration, load_settings
from isbdm_lint.site.history import History
from isbdm_lint.site.model import Evidence, Site
from isbdm_lint.site.sidecars import Sidecars
from isbdm_lint.text import listed


class Engine:
    def __init__(self, root: str, paths: tuple[str, ...], options: Options, progress: Progress) -> None:
        self.root = root
        self._shown_root = shown_path(root)
        self.paths = paths
        self.options = options
        self.progress = progress
        self.disk = Disk(root)
        self.cache = Cache(None if options.no_cache else root)
        own = os.path.join(root, SETTINGS_FILE)
        self.own_path = os.path.abspath(options.config) if options.config else own if os.path.isfile(own) else None
        self.configuration = load_settings(self.disk, self.cache, self.own_path)
        self.settings = self.configuration.settings
        self.notices = [self.configuration.notice] if self.configuration.notice else []
        self.defects: dict[str, None] = {}
        self.rules = self._selected_rules()
        cached = tuple(rule.name for rule in self._at("front-matter"))
        self.loader = Loader(self.disk, self.settings, self.cache, cached, progress)
        self.evidence = Evidence(History(Git(root), self.cache) if repository_of(root) else None)

    def _selected_rules(self) -> list[Rule]:
        settings, options = self.settings, self.options
        ignored = [name for names in settings.per_path_ignores.values() for name in names]
        require_known([*settings.select, *settings.ignore, *settings.severity, *ignored], self.configuration.own_name)
        off = {*settings.ignore, *(name for name, level in settings.severity.items() if level == "off")}
        names = set(options.select or set(settings.select or all_rules()) - off) - set(options.ignore)
        rules = []
        for rule in (rule for rule in all_rules().values() if rule.name in names):
            if not rule.needs or any(getattr(options, need) for need in rule.needs):
                rules.append(rule)
            elif rule.name in options.select:
                self.notices.append(f"{rule.name} did not run: it needs --{' or --'.join(rule.needs)}")
        return rules

    def severity(self, rule: str) -> Severity:
        level = self.settings.severity.get(rule, "off")
        return all_rules()[rule].severity if level == "off" else level

    def read_site(self) -> Site:
        """Read the site, with whatever `--fix` has made of its files so far."""
        sidecars = Sidecars(self.disk, self.cache)
        site = assemble(self.configuration, sidecars, self.loader, self.evidence)
        notices = list(sidecars.notices.values())
        if paths := listed(map(self.shown, sorted(self.loader.with_bare_cr))):
            notices.append(
                f"{paths}: Docusaurus cannot read front matter whose lines end in CR alone. Save with LF or CRLF"
            )
        self.notices += [notice for notice in notices if notice not in self.notices]
        for page in site.pages.values():
            if page.fault and page.fault.rule == DEFECT:
                self.defects[f"{self.shown(page.path)}: {page.fault.message}"] = None
        return site

    def gather_evidence(self, site: Site) -> None:
        """Read what `--build`, `--rdf` and `--since` name: a rule opens no file."""
        options, evidence = self.options, self.evidence
        if options.since:
            evidence.since, evidence.earlier = (options.since, self._site_at(Revision(Git(self.root), options.since)))
        if options.build or options.rdf:
            from isbdm_lint.rdf.inputs import read_build, read_rdf_file

            evidence.rdf_files = [
                read_rdf_file(path, self.root, self.settings.json_ld_contexts) for path in options.rdf
            ]
            if options.build:
                evidence.built, skipped = read_build(options.build, site, self.progress)
                self.notices += [
                    f"the build has no `{locale}` folder, so that locale was not compared" for locale in skipped
                ]

    def _site_at(self, files: Files) -> Site:
        configuration: Configuration = load_settings(files, self.cache, self.own_path)
        # With the same rules, the pages that have not changed since are already in the cache.
        loader = Loader(files, configuration.settings, self.cache, self.loader.rules, self.progress)
        return assemble(configuration, Sidecars(files, self.cache), loader, Evidence())

    def shown(self, path: str) -> str:
        """Return a path of the site relative to the current folder."""
        if self._shown_root.startswith("..") or path.startswith(".."):
            return shown_path(os.path.join(self.root, path))
        return posixpath.normpath(posixpath.join(self._shown_root, path))

    def is_given(self, path: str) -> bool:
        return "." in self.paths or any(f"{path}/".startswith(f"{given}/") for given in self.paths)

    def covers(self, path: str) -> bool:
        """Whether findings and fixes in a file are this run's business."""
        is_given = self.is_given(path) or any(file.name == path for file in self.evidence.rdf_files)
        return is_given and not (self.settings.exclude and path_matcher(self.settings.exclude).fullmatch(path))

    def is_ignored(self, rule: str, path: str) -> bool:
        ignores = self.settings.per_path_ignores.items()
        return any(rule in rules and path_matcher((pattern,)).fullmatch(path) for pattern, rules in ignores)

    def check(self, site: Site) -> list[Finding]:
        pages = [page for page in site.pages.values() if not page.fault and self.covers(page.path)]
        found = [replace(finding, path=page.path) for page in pages for finding in self.loader.findings[page.path]]
        found += self._check_pages(site, pages)
        found += self._run(self._at("site"), "", site)
        suppressions = Suppressions(pages, (rule.name for rule in self.rules))
        found = [finding for finding in found if not suppressions.hides(finding)]
        found += (f for f in self._run(self._at("comments"), "", suppressions) if not suppressions.hides(f))
        kept = (self._limited(f) for f in found if self.covers(f.path) and not self.is_ignored(f.rule, f.path))
        return sorted(kept, key=lambda finding: (finding.path, finding.span, finding.rule, finding.message))

    def _check_pages(self, site: Site, pages: list[Page]) -> list[Finding]:
        rules, recall = self._at("page"), None
        # Once `--fix` has begun, the rules also know titles that the files no longer show.
        if not self.options.no_cache and not self.evidence.former_titles:
            recall = Recall(site, self.disk, self.cache, self.loader.keys, [rule.name for rule in rules])
        by_page = {}
        for done, page in enumerate(pages):
            self.progress.show("Checking pages", done, len(pages))
            known = recall.get(page) if recall else None
            by_page[page] = self._run(rules, page.path, site, page) if known is None else known
        if recall and not self.defects:
            recall.keep(by_page)
        return [finding for own in by_page.values() for finding in own]

    def _at(self, level: Level) -> list[Rule]:
        return [rule for rule in self.rules if rule.level == level]

    def _run(self, rules: list[Rule], path: str, *arguments: object) -> list[Finding]:
        found = []
        for rule in rules:
            try:
                for finding in rule.check(*arguments):
                    found.append(replace(finding, rule=rule.name, path=finding.path or path))
            except UsageError:
                raise
            except Exception as error:
                self.defects[f"{self.shown(path)}: {rule.name}: {describe_defect(error)}"] = None
        return found

    def _limited(self, finding: Finding) -> Finding:
        """Drop a fix that would edit a file which was not asked for."""
        is_outside = finding.fix and finding.fix.path and not self.covers(finding.fix.path)
        return replace(finding, fix=None) if is_outside else finding
