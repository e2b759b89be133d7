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
    def __init__(self, options: Options) -> None:
        self.options = options
        self.is_reshaping = bool(options.rename or options.move)
        self.repairs = Repairs(options.diff and not self.is_reshaping, options.unsafe_fixes)
        self.account: list[str] = []
        """What was written, or would be."""
        self.remarks: list[str] = []
        self.notices: list[str] = []
        self.failures: list[str] = []

    def report(self, engines: list[Engine]) -> Report:
        options, results = self.options, []
        if options.unsafe_fixes and not (options.fix or options.diff):
            self.notices.append("--unsafe-fixes does nothing without --fix or --diff")
        for engine in engines:
            engine.require_pages()
            if (options.fix or options.diff) and not self.is_reshaping:
                self._repair(engine)
            if options.write_baseline or options.prune_baseline:
                self._rewrite_baseline(engine)
            results.append(engine.result())
            self.notices += results[-1].notices
            self._note_git(engine, results[-1])
            if not options.no_cache:
                engine.save()
        return Report(results, self.repairs, [*self.account, *self.remarks], self.failures, options.statistics)

    def _note_git(self, engine: Engine, result: Result) -> None:
        shown, history = engine.files.shown, engine.evidence.history
        lack = history.lack if history else "There is no git history here, so a former title"
        if lack and any(entry.rule in _NEED_HISTORY for entry in result.entries):
            self.remarks.append(f"{lack} cannot be told from a wrong label.")
        if self.options.tracked and (layer := tracked_layer(engine.files)):
            own = layer.below.listing(".").files.intersection(OWN_FILES)
            if names := listed(map(shown, sorted(own - layer.tracked_in(".", own)))):
                self.notices.append(f"{names}: read, though the commit would lack it. Run `git add`")
        if not self.options.move and engine.files.is_file(JOURNAL_FILE):
            self.notices.append(f"a --move was cut short ({shown(JOURNAL_FILE)}). Run it again to finish it")

    def _repair(self, engine: Engine) -> None:
        from isbdm_lint.repair.fixing import Fixer
        from isbdm_lint.report.patch import patch

        fixer, shown = Fixer(engine, self.options.unsafe_fixes), engine.files.shown
        # A page's own heading is the evidence of its former title, so it is the last to be mended.
        retitled = {finding.path for finding in engine.findings(with_inputs=False) if finding.rule == "title-mismatch"}
        fixer.run()
        if fixer.unsettled:
            self.failures.append(defect_message(f"{shown(fixer.unsettled)}: the fixes do not settle, so none was made"))
        self.notices += (
            f"{shown(path)}: a repair was not made, because the page would not read as intended"
            for path in fixer.refused
        )
        changed = fixer.changed
        if self.options.diff:
            text, advice = patch(engine.files.below, changed, {})
            self.repairs.patch += text
            self.remarks += advice
            fixer.discard()
        else:
            ordered = {p: (fixer.original(p), changed[p]) for p in sorted(changed, key=lambda path: path in retitled)}
            fixer.discard(self._write(engine, ordered))
            changed = fixer.changed
        self.account += spread_lines(sum((fixer.spread[path] for path in changed), Counter()), self.options.diff)
        self.repairs.findings += sum(fixer.fixed[path] for path in changed)
        self.repairs.files += len(changed)

    def _write(self, engine: Engine, contents: dict[str, tuple[bytes, bytes]]) -> list[str]:
        """Write repaired files, and return those that were not written."""
        from isbdm_lint.repair.writing import LeftAlone, replace_file

        unwritten = []
        for index, (path, (old, new)) in enumerate(contents.items()):
            try:
                replace_file(engine.files.root, path, old, new)
            except (LeftAlone, PermissionError) as reason:
                why = reason.strerror if isinstance(reason, OSError) else reason
                self.notices.append(f"{engine.files.shown(path)} was not fixed: {why}")
                unwritten.append(path)
            except OSError as error:
                self.failures.append(
                    f"{engine.files.shown(path)} cannot be written: {error.strerror}. It is unchanged; run --fix again."
                )
                return unwritten + list(contents)[index:]
        return unwritten

    def _rewrite_baseline(self, engine: Engine) -> None:
        from isbdm_lint.repair.writing import LeftAlone, replace_file

        name, baseline, findings = engine.files.shown(BASELINE_FILE), engine.baseline, engine.findings()
        if engine.defects:
            return
        if self.options.prune_baseline and baseline.raw is None:
            raise UsageError(f"there is no {name} to prune. --write-baseline makes one.")
        unneeded = unneeded_entries(baseline, findings, engine.site, engine.inputs, engine.selection)
        baseline.counts -= unneeded
        baseline.counts = baseline.renewed(findings, accepts_new=self.options.write_baseline)
        try:
            replace_file(engine.files.root, BASELINE_FILE, baseline.raw, baselines.dumps(baseline.counts))
        except (LeftAlone, OSError) as error:
            raise UsageError(f"{name} was not written: {getattr(error, 'strerror', error)}") from None
        dropped = f"{counted(unneeded.total(), 'finding')} dropped, " if unneeded or self.options.prune_baseline else ""
        self.remarks.append(f"Wrote {name}: {dropped}{counted(baseline.counts.total(), 'finding')} accepted.")
