"""What the options ask to be done to the sites: repairing them, and keeping their baselines."""

from collections import Counter

from isbdm_lint.cli.options import Options
from isbdm_lint.engine import baseline as baselines
from isbdm_lint.engine.baseline import BASELINE_FILE
from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.result import Result
from isbdm_lint.engine.unneeded import unneeded_entries
from isbdm_lint.errors import UsageError, defect_message
from isbdm_lint.files.tracked import tracked_layer
from isbdm_lint.repair import JOURNAL_FILE
from isbdm_lint.report.model import Repairs, Report
from isbdm_lint.report.summary import spread_lines
from isbdm_lint.settings.loading import CONFIG_FILES, SETTINGS_FILE
from isbdm_lint.text import counted, listed

OWN_FILES = (*CONFIG_FILES, SETTINGS_FILE, BASELINE_FILE)
"""`--tracked` sees these in any case: without them the whole site would be misjudged."""
_NEED_HISTORY = ("label-conflict", "unknown-element")


class Run:
    """One command's work on its sites, and what there is to tell of it."""

    def __init__(self, options: Options) -> None:
        self.options = options
        is_reshaping = bool(options.rename or options.move)
        self._makes_fixes = (options.fix or options.diff) and not is_reshaping
        self.repairs = Repairs(is_preview=options.diff and not is_reshaping, includes_unsafe=options.unsafe_fixes)
        self.account: list[str] = []
        """What was written, or would be."""
        self.remarks: list[str] = []
        """Further lines for the summary."""
        self.notices: list[str] = []
        """What could not be checked or done."""
        self.failures: list[str] = []
        """Why the run could not be made in full."""

    def report(self, engines: list[Engine]) -> Report:
        """Repair each site and write its baseline if that is asked for, then check it."""
        options = self.options
        if options.unsafe_fixes and not (options.fix or options.diff):
            self.notices.append("--unsafe-fixes does nothing without --fix or --diff")
        results = []
        for engine in engines:
            engine.require_pages()
            if self._makes_fixes:
                self._repair(engine)
            if options.write_baseline or options.prune_baseline:
                self._rewrite_baseline(engine)
            result = engine.result()
            results.append(result)
            self.notices += result.notices
            self._note_missing_history(engine, result)
            self._note_stray_files(engine)
            if not options.no_cache:
                engine.save()
        return Report(
            results,
            repairs=self.repairs,
            remarks=[*self.account, *self.remarks],
            failures=self.failures,
            statistics=options.statistics,
            notices=self.notices,
        )

    def _note_missing_history(self, engine: Engine, result: Result) -> None:
        """Say so if git's history might have turned one of the findings into a fix."""
        history = engine.evidence.history
        lack = history.lack if history else "There is no git history here, so a former title"
        if lack and any(entry.rule in _NEED_HISTORY for entry in result.entries):
            self.remarks.append(f"{lack} cannot be told from a wrong label.")

    def _note_stray_files(self, engine: Engine) -> None:
        """Warn of settings that a commit would lack, and of the journal of a move that was cut short."""
        shown = engine.files.shown
        tracked = tracked_layer(engine.files)
        if tracked:
            present = tracked.below.listing(".").files.intersection(OWN_FILES)
            untracked = sorted(present - tracked.tracked_in(".", present))
            if untracked:
                names = listed(map(shown, untracked))
                self.notices.append(f"{names}: read, though the commit would lack it. Run `git add`")
        if not self.options.move and engine.files.is_file(JOURNAL_FILE):
            self.notices.append(f"a --move was cut short ({shown(JOURNAL_FILE)}). Run it again to finish it")

    def _repair(self, engine: Engine) -> None:
        """Make the fixes, or with `--diff` add them to the patch."""
        from isbdm_lint.repair.fixing import Fixer
        from isbdm_lint.report.patch import patch

        shown = engine.files.shown
        # A page's own heading is the evidence of its former title, so it is the last to be mended.
        retitled = {finding.path for finding in engine.findings(with_inputs=False) if finding.rule == "title-mismatch"}
        fixer = Fixer(engine, self.options.unsafe_fixes)
        fixer.run()
        if fixer.unsettled:
            self.failures.append(defect_message(f"{shown(fixer.unsettled)}: the fixes do not settle, so none was made"))
        for path, reason in fixer.refused.items():
            self.notices.append(f"{shown(path)}: a repair was not made, because {reason}")
        changed = fixer.changed
        if self.options.diff:
            text, advice = patch(engine.files.below, changed, {})
            self.repairs.patch += text
            self.remarks += advice
            fixer.discard()
        else:
            paths = sorted(changed, key=lambda path: path in retitled)
            unwritten = self._write(engine, {path: (fixer.original(path), changed[path]) for path in paths})
            fixer.discard(unwritten)
            changed = fixer.changed
        self.account += spread_lines(sum((fixer.spread[path] for path in changed), Counter()), self.options.diff)
        self.repairs.findings += sum(fixer.fixed[path] for path in changed)
        self.repairs.files += len(changed)

    def _write(self, engine: Engine, contents: dict[str, tuple[bytes, bytes]]) -> list[str]:
        """Write repaired files, each given with its old and new content. Return those that were not written."""
        from isbdm_lint.repair.writing import LeftAloneError, replace_file

        unwritten = list(contents)
        for path, (old, new) in contents.items():
            name = engine.files.shown(path)
            try:
                replace_file(engine.files.root, path, old, new)
            except LeftAloneError as reason:
                self.notices.append(f"{name} was not fixed: {reason}")
            except PermissionError as error:
                self.notices.append(f"{name} was not fixed: {error.strerror}")
            except OSError as error:
                self.failures.append(f"{name} cannot be written: {error.strerror}. It is unchanged; run --fix again.")
                break
            else:
                unwritten.remove(path)
        return unwritten

    def _rewrite_baseline(self, engine: Engine) -> None:
        """Drop the entries that are no longer needed, and with `--write-baseline` accept the new findings."""
        from isbdm_lint.repair.writing import LeftAloneError, replace_file

        name = engine.files.shown(BASELINE_FILE)
        baseline = engine.baseline
        findings = engine.findings()
        if engine.defects:
            return
        if self.options.prune_baseline and baseline.raw is None:
            raise UsageError(f"there is no {name} to prune. --write-baseline makes one.")
        unneeded = unneeded_entries(baseline, findings, engine.site, engine.inputs, engine.selection)
        baseline.counts = baseline.renewed(findings, accepts_new=self.options.write_baseline, without=unneeded)
        try:
            replace_file(engine.files.root, BASELINE_FILE, baseline.raw, baselines.baseline_content(baseline.counts))
        except (LeftAloneError, OSError) as error:
            raise UsageError(f"{name} was not written: {getattr(error, 'strerror', error)}") from None
        account = f"{counted(baseline.counts.total(), 'finding')} accepted"
        if unneeded or self.options.prune_baseline:
            account = f"{counted(unneeded.total(), 'finding')} dropped, {account}"
        self.remarks.append(f"Wrote {name}: {account}.")
