"""What the options ask for on one site: checking, repairing, and keeping the baseline."""

import unicodedata
from collections import Counter
from collections.abc import Callable

from isbdm_lint.engine import baseline as baselines
from isbdm_lint.engine.baseline import BASELINE_FILE, Baseline, Identity, identity
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Finding
from isbdm_lint.report.model import Report
from isbdm_lint.report.placing import Placer
from isbdm_lint.site.links import link_count
from isbdm_lint.site.model import Site
from isbdm_lint.text import counted, listed


def run_site(engine: Engine, report: Report) -> None:
    options = engine.options
    rewrites_baseline = options.write_baseline or options.prune_baseline
    baseline = Baseline(engine.root, rewrites_baseline or not options.no_baseline)
    site = engine.read_site()
    _require_pages(engine, site)
    engine.gather_evidence(site)
    findings = engine.check(site)
    if options.fix or options.diff:
        site, findings = _repair(engine, baseline, site, findings, report)
    elif options.unsafe_fixes:
        engine.notices.append("--unsafe-fixes does nothing without --fix or --diff")
    unneeded = baseline.unneeded(findings, _coverage(engine, site))
    if rewrites_baseline and not engine.defects:
        _rewrite_baseline(engine, baseline, findings, unneeded, report)
        unneeded.clear()
    new = baseline.new(findings)
    pages = [page for page in site.pages.values() if engine.covers(page.path)]
    report.files += len(pages)
    report.links += sum(link_count(page) for page in pages)
    report.accepted += len(findings) - len(new)
    report.unneeded += unneeded.total()
    report.entries += Placer(engine, site).entries(new)
    report.notices += engine.notices
    report.failures += (f"a defect in isbdm-lint, please report it: {defect}" for defect in engine.defects)
    is_strict = options.strict or engine.settings.strict
    report.fails = report.fails or any(is_strict or engine.severity(f.rule) == "error" for f in new)


def _require_pages(engine: Engine, site: Site) -> None:
    """A run that checks nothing must not pass."""
    if not site.pages and not site.files.unlisted:
        folders = listed((content.path for content in engine.settings.content.values()), "or")
        where = f"in {folders}" if folders else "at all"
        raise UsageError(
            f"{engine.shown('.')}: the site has no pages {where}. Set `path` under [content.docs] in isbdm-lint.toml."
        )
    if not any(map(engine.is_given, [*site.pages, *site.files.unlisted, site.configuration.path])):
        raise UsageError(f"{listed(map(engine.shown, engine.paths), 'or')}: no page of the site is there")


def _repair(
    engine: Engine, baseline: Baseline, site: Site, findings: list[Finding], report: Report
) -> tuple[Site, list[Finding]]:
    from isbdm_lint.repair.fixing import Fixer
    from isbdm_lint.report.patch import patch

    fixer, disk = Fixer(engine, baseline.new), engine.disk
    repaired = fixer.run(site, findings)
    engine.notices += (
        f"{engine.shown(path)}: a repair was not made, because the page would not read as intended"
        for path in fixer.refused
    )
    if engine.options.diff:
        report.patch += "".join(patch(engine.shown(p), disk.original[p], disk.changed[p]) for p in sorted(disk.changed))
        repaired = site, findings
    else:
        # A page's own heading is the evidence of its former title, so it is the last to be mended.
        retitled = {finding.path for finding in findings if finding.rule == "title-mismatch"}
        unwritten = _write(engine, sorted(disk.changed, key=lambda path: (path in retitled, path)), report)
        if unwritten:
            disk.changed = {path: content for path, content in disk.changed.items() if path not in unwritten}
            site = engine.read_site()
            repaired = site, engine.check(site)
    report.fixed += sum(fixer.fixed[path] for path in disk.changed)
    report.fixed_files += len(disk.changed)
    return repaired


def _write(engine: Engine, paths: list[str], report: Report) -> list[str]:
    """Write repaired files, and return those that were not written."""
    from isbdm_lint.repair.writing import LeftAlone, replace_file

    unwritten = []
    for index, path in enumerate(paths):
        try:
            replace_file(engine.root, path, engine.disk.original[path], engine.disk.changed[path])
        except (LeftAlone, PermissionError) as reason:
            why = reason.strerror if isinstance(reason, OSError) else reason
            engine.notices.append(f"{engine.shown(path)} was not fixed: {why}")
            unwritten.append(path)
        except OSError as error:
            report.failures.append(
                f"{engine.shown(path)} cannot be written: {error.strerror}. It is unchanged; run --fix again."
            )
            return unwritten + paths[index:]
    return unwritten


def _coverage(engine: Engine, site: Site) -> Callable[[Identity], bool]:
    """Return a test of whether this run would have found an entry's fault, if it were still there."""
    rules = {rule.name: rule for rule in engine.rules}
    paths = {unicodedata.normalize("NFC", path) for path in (*site.pages, site.configuration.path)}
    # A page that cannot be read hides findings on others too, and so does an input that cannot.
    is_whole = not any(page.fault for page in site.pages.values())
    built, files = site.evidence.built, site.evidence.rdf_files
    inputs = {
        "build": built is not None and all(page.blocks for page in built.values()),
        "rdf": bool(files) and not any(file.problem for file in files),
    }

    def was_checked(entry: Identity) -> bool:
        path, name, subject = entry
        if name not in rules or engine.defects or not engine.is_given(path) or (path in paths and not is_whole):
            return False
        # A rule with several inputs begins its subjects with the option that gave the input.
        return len(rules[name].needs) < 2 or inputs.get(subject.partition(" ")[0], False)

    return was_checked


def _rewrite_baseline(
    engine: Engine, baseline: Baseline, findings: list[Finding], unneeded: Counter[Identity], report: Report
) -> None:
    from isbdm_lint.repair.writing import LeftAlone, replace_file

    name = engine.shown(BASELINE_FILE)
    if engine.options.prune_baseline and baseline.raw is None:
        raise UsageError(f"there is no {name} to prune. --write-baseline makes one.")
    baseline.counts -= unneeded
    if engine.options.write_baseline:
        baseline.counts |= Counter(map(identity, findings))
    try:
        replace_file(engine.root, BASELINE_FILE, baseline.raw, baselines.dumps(baseline.counts))
    except (LeftAlone, OSError) as error:
        raise UsageError(f"{name} was not written: {getattr(error, 'strerror', error)}") from None
    dropped = f"{counted(unneeded.total(), 'finding')} dropped, " if unneeded or engine.options.prune_baseline else ""
    report.remarks.append(f"Wrote {name}: {dropped}{counted(baseline.counts.total(), 'finding')} accepted.")
