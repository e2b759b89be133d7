"""Reading the command line's arguments."""

import argparse
from collections.abc import Sequence
from typing import NoReturn

from isbdm_lint.cli.help import HelpFormatter
from isbdm_lint.cli.options import Options
from isbdm_lint.errors import UsageError
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.rdf.terms import EXPORTS
from isbdm_lint.report import FORMATS
from isbdm_lint.rules.registry import require_known
from isbdm_lint.version import __version__

_EPILOG = """\
exit status: 0 no errors remain, 1 errors remain, 2 the run could not be made

examples:
  isbdm-lint                        check the current folder's site
  isbdm-lint --diff                 show what --fix would change
  isbdm-lint --explain stale-label  say what a rule is for"""


class _ArgumentParser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}. See --help.")


def _rule_names(text: str) -> list[str]:
    names = _not_empty(text.replace(",", " ")).split()
    require_known(names, "--select or --ignore")
    return names


def _not_empty(text: str) -> str:
    # An unset variable in a script must not turn a check off in silence.
    if not text.strip():
        raise argparse.ArgumentTypeError("the value is empty")
    return text


def _parser() -> _ArgumentParser:
    parser = _ArgumentParser(
        "isbdm-lint",
        usage="isbdm-lint [PATH ...] [options]",
        description="Check the pages of an ISBDM-style Docusaurus site against each other.",
        epilog=_EPILOG,
        formatter_class=HelpFormatter,
        allow_abbrev=False,
        argument_default=argparse.SUPPRESS,
    )
    parser.add_argument("paths", nargs="*", metavar="PATH", help="a site, or files and folders in one (default: .)")
    parser.add_argument("--version", action="version", version=f"isbdm-lint {__version__}")

    add = parser.add_argument_group("repairs").add_argument
    add("--fix", action="store_true", help="apply the safe repairs")
    add("--unsafe-fixes", action="store_true", help="with --fix or --diff: also those that an editor should review")
    add("--diff", action="store_true", help="print the changes as a patch, and write nothing")
    add("--rename", nargs=2, type=_not_empty, metavar=("PAGE", "TITLE"), help="change a title and all its copies")
    add(
        "--move",
        nargs=2,
        type=_not_empty,
        metavar=("OLD", "NEW"),
        help="move a page, folder or image, and keep its links",
    )

    add = parser.add_argument_group("rules").add_argument
    add("--select", action="extend", type=_rule_names, metavar="RULES", help="run only these, comma-separated")
    add("--ignore", action="extend", type=_rule_names, metavar="RULES", help="leave these out")
    add("--strict", action="store_true", help="let warnings fail the run too")
    add("--tracked", action="store_true", help="see only the files that git tracks")
    add("--list-rules", action="store_true", help="list the rules")
    add("--explain", type=_not_empty, metavar="RULE", help="say what a rule checks, and why")

    add = parser.add_argument_group("output").add_argument
    add("--format", choices=FORMATS, metavar="FORMAT", help=f"{', '.join(FORMATS)} (default: text)")
    add("--output", type=_not_empty, metavar="FILE", help="write the report to a file")
    add("--statistics", action="store_true", help="count the findings by rule")

    add = parser.add_argument_group("vocabulary").add_argument
    add("--build", type=_not_empty, metavar="DIR", help="compare the RDF in a built site with the front matter")
    add(
        "--rdf",
        action="extend",
        nargs="+",
        metavar="FILE",
        help="compare RDF files or spreadsheets with the front matter",
    )
    add(
        "--since",
        type=_not_empty,
        metavar="REF",
        help="list the changes since a tag or commit, or since this branch left another; check that URIs are stable",
    )
    add("--export-rdf", choices=EXPORTS, metavar="FORMAT", help=f"print the graph: {', '.join(EXPORTS)}")

    add = parser.add_argument_group("baseline").add_argument
    add("--write-baseline", action="store_true", help="accept today's findings")
    add("--prune-baseline", action="store_true", help="drop the entries that are no longer needed")
    add("--no-baseline", action="store_true", help="show and repair accepted findings too")

    add = parser.add_argument_group("settings").add_argument
    add("--config", type=_not_empty, metavar="FILE", help="read this in place of the site's isbdm-lint.toml")
    add("--show-settings", action="store_true", help="print the settings in force")
    add("--no-cache", action="store_true", help="neither read nor write the cache")

    add = parser.add_argument_group("editors").add_argument
    add("--lsp", action="store_true", help="be a language server on standard input and output")
    add("--stdio", action="store_true", dest="lsp", help=argparse.SUPPRESS)  # Editors add it to the command.
    return parser


def parse_options(argv: Sequence[str]) -> Options:
    """Read the arguments, or raise UsageError. `--help` and `--version` print, and raise SystemExit."""
    namespace, rest = _parser().parse_known_args(argv)
    for word in rest:
        if word.startswith("-"):
            known = [f"--{name.replace('_', '-')}" for name in ("help", "version", *Options.__struct_fields__[1:])]
            raise UsageError(f"there is no option {word}. {did_you_mean(word, known) or 'See --help.'}")
    # argparse takes only the first run of paths.
    namespace.paths = [*getattr(namespace, "paths", []), *rest]
    options = Options(**vars(namespace))
    _refuse_clashes(options)
    return options


def _refuse_clashes(options: Options) -> None:
    """Raise UsageError for options that cannot be combined."""
    is_reshaping = options.rename or options.move
    if is_reshaping and options.paths:
        raise UsageError("--rename and --move take two values and no other path. Put a title with spaces in quotes.")
    if options.move and options.tracked:
        raise UsageError("--move and --tracked cannot be combined: git does not track the new place yet.")
    tasks = {
        "--fix": options.fix,
        "--diff": options.diff and not options.fix and not is_reshaping,
        "--rename": options.rename,
        "--move": options.move,
        "--write-baseline": options.write_baseline,
        "--prune-baseline": options.prune_baseline,
        "--export-rdf": options.export_rdf,
        "--lsp": options.lsp,
    }
    chosen = [name for name, is_given in tasks.items() if is_given]
    if len(chosen) > 1:
        raise UsageError(f"{chosen[0]} and {chosen[1]} cannot be combined. Run one after the other.")
