"""`--rename` and `--move`: from what was typed to a plan, and from the plan to the files and an account."""

import os
import shlex

from isbdm_lint.cli.locating import as_listed, locate
from isbdm_lint.cli.options import Options
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.repair import JOURNAL_FILE
from isbdm_lint.repair.account import follow_up_lines
from isbdm_lint.repair.journal import Journal, begin, finish, unfinished
from isbdm_lint.repair.moving import plan_move
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.renaming import plan_rename
from isbdm_lint.report.patch import patch
from isbdm_lint.report.summary import spread_lines
from isbdm_lint.text import counted


def locate_command(options: Options) -> tuple[str, list[str]]:
    """Return the site's root, and the option with its values as the site sees them."""
    typed, value = options.rename or options.move
    # After a move that was cut short, the old place may be gone.
    nearest = os.path.abspath(typed)
    while not os.path.exists(nearest):
        nearest = os.path.dirname(nearest)
    try:
        sites = locate([relative_path(nearest)])
    except UsageError:
        sites = {}
    if not sites:
        raise UsageError(
            f"{typed}: {'it is in no site' if os.path.exists(typed) else 'there is no such file or folder'}"
        )
    (root,) = sites

    def in_site(path: str, may_exist: bool) -> str:
        folder, name = os.path.split(os.path.abspath(path))
        folder = os.path.realpath(as_listed(folder) if os.path.exists(folder) else folder)
        whole = os.path.join(folder, name)
        return relative_path(as_listed(whole) if may_exist and os.path.exists(whole) else whole, root)

    if options.rename:
        return root, ["--rename", in_site(typed, True), value]
    return root, ["--move", in_site(typed, True), in_site(value, False) + "/" * value.endswith(("/", os.sep))]


def preview(engine: Engine, command: list[str]) -> tuple[str, list[str]]:
    """Return the patch and the account."""
    _unfinished(engine.files.root, None)
    plan = _plan(engine, command)
    text, advice = patch(engine.files, plan.contents, plan.moves)
    return text, [*_account(plan, command, is_preview=True), *advice]


def carry_out(engine: Engine, command: list[str]) -> tuple[list[str], list[str]]:
    """Return the account and the notices."""
    root = engine.files.root
    if not (journal := _unfinished(root, command)):
        plan = _plan(engine, command)
        journal = begin(plan, command, _account(plan, command, is_preview=False))
        engine.save()
    passed = (engine.files.shown(journal.moves.get(path, path)) for path in finish(root, journal))
    return journal.account, [f"{path} has changed meanwhile, so its links were not brought along" for path in passed]


def _unfinished(root: str, command: list[str] | None) -> Journal | None:
    if (journal := unfinished(root)) and journal.command != command:
        raise UsageError(
            f"a move was cut short. Finish it first: run `isbdm-lint {shlex.join(journal.command)}` in the site's "
            f"folder. Or undo it with git, and delete {JOURNAL_FILE}."
        )
    return journal


def _plan(engine: Engine, command: list[str]) -> Plan:
    return (plan_rename if command[0] == "--rename" else plan_move)(engine, *command[1:])


def _account(plan: Plan, command: list[str], is_preview: bool) -> list[str]:
    """Return the lines that tell what was done, or would be."""
    lines = follow_up_lines(plan)
    edited = counted(len(plan.contents), "file")
    if plan.moves:
        moved = f"{counted(len(plan.moves), 'file')} to {plan.engine.files.shown(command[2])}"
        lines.append(
            f"Would move {moved}, and edit {edited}." if is_preview else f"Moved {moved}, and edited {edited}."
        )
    else:
        lines += spread_lines(plan.replacements, is_preview)
        lines.append(f"Would edit {edited}." if is_preview else f"Edited {edited}.")
    if is_preview:
        lines.append("Nothing was written.")
    return lines
