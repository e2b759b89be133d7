"""From arguments to output and an exit status."""

import os
import sys
from collections.abc import Sequence

from msgspec.structs import replace

from isbdm_lint.cli import output
from isbdm_lint.cli.locating import locate
from isbdm_lint.cli.options import Options
from isbdm_lint.cli.progress import ProgressLine
from isbdm_lint.cli.running import OWN_FILES, Run
from isbdm_lint.engine.engine import Engine
from isbdm_lint.engine.request import Request
from isbdm_lint.errors import UsageError, defect_message, describe_defect
from isbdm_lint.files.cache import Cache
from isbdm_lint.files.disk import Disk
from isbdm_lint.files.source import Files
from isbdm_lint.files.tracked import Tracked
from isbdm_lint.report import FOR_A_CONSOLE, render
from isbdm_lint.report.model import Report, printable
from isbdm_lint.report.summary import summary_lines
from isbdm_lint.text import listed


def main(argv: Sequence[str] | None = None) -> int:
    """Run the linter with command-line arguments, and return its exit status."""
    progress = ProgressLine()
    try:
        try:
            return _run(_options_of(sys.argv[1:] if argv is None else argv), progress)
        finally:
            progress.clear()
    except SystemExit as exit:  # --help and --version
        return int(exit.code or 0)
    except (UsageError, OSError) as error:
        output.tell(f"error: {error}")
    except Exception as error:
        output.tell(f"error: {defect_message(describe_defect(error))}")
    return 2


def _options_of(argv: Sequence[str]) -> Options:
    paths = [word for word in argv if word != "--tracked"]
    # A plain run and a hook's need no argparse, which takes a thirtieth of a cached run.
    if not any(path.startswith("-") for path in paths):
        return Options(paths, tracked="--tracked" in argv)
    from isbdm_lint.cli.arguments import parse_options

    return parse_options(argv)


def _run(options: Options, progress: ProgressLine) -> int:
    """Do what the options ask, and return the exit status."""
    if options.explain or options.list_rules:
        from isbdm_lint.report import manual

        text = manual.explanation(options.explain) if options.explain else manual.rule_list(options.format == "json")
        output.write(text, options.output)
        return 0
    if options.lsp:
        from isbdm_lint.server.main import serve

        return serve(_request_from(options), use_cache=not options.no_cache)
    run = Run(options)
    if options.rename or options.move:
        return _conclude(_reshape(run, options, progress), run, options, progress)
    sites = locate(options.paths, run.notices)
    engines = [_engine(root, paths, options, progress, run.notices) for root, paths in sites.items()]
    if len(engines) != 1 and (options.show_settings or options.export_rdf or options.build or options.rdf):
        raise UsageError("--show-settings, --export-rdf, --build and --rdf take one site at a time")
    if options.show_settings:
        _show_settings(engines[0], options, run.notices)
        return 0
    if options.export_rdf:
        return _export(engines[0], options, progress, run.notices)
    return _conclude(run.report(engines), run, options, progress)


def _show_settings(engine: Engine, options: Options, notices: list[str]) -> None:
    from isbdm_lint.settings.toml import settings_as_toml

    output.write(settings_as_toml(engine.configuration.settings), options.output, is_data=True)
    _warn_of([*notices, engine.configuration.notice])


def _warn_of(notices: list[str]) -> None:
    for notice in notices:
        if notice:
            output.tell(f"warning: {notice}")


def _conclude(report: Report, run: Run, options: Options, progress: ProgressLine) -> int:
    """Print the report, and return the exit status."""
    progress.clear()
    _print(report, run, options)
    if report.failures:
        return 2
    return 1 if report.fails else 0


def _request_from(options: Options, paths: tuple[str, ...] = (".",)) -> Request:
    return Request(
        paths=paths,
        select=options.select,
        ignore=options.ignore,
        strict=options.strict,
        config=options.config and os.path.abspath(options.config),
        baseline=options.write_baseline or options.prune_baseline or not options.no_baseline,
        since=options.since,
        build=options.build,
        rdf=options.rdf,
    )


def _engine(root: str, paths: tuple[str, ...], options: Options, progress: ProgressLine, notices: list[str]) -> Engine:
    """Return the engine for some paths of the site in the folder `root`. Untracked paths add a notice."""
    source: Files = Disk(root)
    purpose = ascii([options.select, options.ignore, options.config, options.tracked, bool(options.since)])
    cache = Cache(None if options.no_cache else root, purpose)
    if options.tracked:
        source = tracked = Tracked(source, cache, OWN_FILES)
        hidden = [path for path in paths if tracked.hides(path)]
        if hidden:
            notices.append(f"{listed(map(source.shown, hidden))}: git does not track it, so not checked")
            paths = tuple(path for path in paths if path not in hidden)
    return Engine(source, _request_from(options, paths), cache, progress.show)


def _reshape(run: Run, options: Options, progress: ProgressLine) -> Report:
    """Rename or move, and check the site as it then is."""
    from isbdm_lint.cli.reshaping import Reshaping

    reshaping = Reshaping(options)
    # Accepted findings are brought along even if the report is to show them.
    all_rules = replace(options, no_baseline=False, select=(), ignore=())
    engine = _engine(reshaping.root, (".",), all_rules, progress, run.notices)
    if options.diff:
        run.repairs.patch, run.account = reshaping.preview(engine)
        engine.save()
    else:
        run.account, run.notices = reshaping.carry_out(engine)
    report = run.report([_engine(reshaping.root, (".",), options, progress, run.notices)])
    reshaping.conclude(report)
    return report


def _export(engine: Engine, options: Options, progress: ProgressLine, notices: list[str]) -> int:
    """Print the site's graph, and return the exit status."""
    from isbdm_lint.rdf.export import export_graph
    from isbdm_lint.rdf.graph import undescribed, why_undescribed
    from isbdm_lint.sheets.export import export_sheet

    assert options.export_rdf
    site = engine.site
    progress.clear()
    text = export_sheet(site) if options.export_rdf == "csv" else export_graph(site, options.export_rdf)
    output.write(text, options.output, is_data=True)
    _warn_of([*notices, *engine.notices_of_reading])
    inputs = {"--rdf": options.rdf, "--build": options.build, "--since": options.since}
    unused = [name for name, value in inputs.items() if value]
    if unused:
        _warn_of([f"nothing was compared: --export-rdf only exports. Run {listed(unused)} without it"])
    missing = undescribed(site)
    for page in missing:
        reason, _ = why_undescribed(page)
        output.tell(f"error: {engine.files.shown(page.path)} is not in the export: {reason}")
    return 1 if missing else 0


def _print(report: Report, run: Run, options: Options) -> None:
    """Write the report or the patch. Standard error gets the notices, and the summary if the output has none."""
    if options.diff:
        output.write(report.repairs.patch, options.output, is_data=True)
    else:
        colour = not options.output and output.wants_colour()
        text = render(report, options.format, colour)
        if options.format in ("text", "concise") and (options.output or output.is_apart_from_errors()):
            text += "".join(f"warning: {printable(notice)}\n" for notice in run.notices)
        output.write(text, options.output, is_data=options.format not in FOR_A_CONSOLE)
    _warn_of(run.notices)
    for failure in report.failures:
        output.tell(f"error: {failure}")
    if options.diff or options.output:
        for line in summary_lines(report):
            output.tell(line, prefix="")
    elif options.format in ("json", "sarif"):
        for line in run.account:
            output.tell(line, prefix="")
