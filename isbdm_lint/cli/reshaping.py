"""`--rename` and `--move`: from what was typed to a plan, and from the plan to the files and an account."""

import contextlib
import os
import shlex

from isbdm_lint.cli.locating import as_listed, locate
from isbdm_lint.cli.options import Options
from isbdm_lint.engine.engine import Engine
from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.repair import JOURNAL_FILE
from isbdm_lint.repair.account import OldFindings, follow_up_lines
from isbdm_lint.repair.journal import Journal, begin, close, finish, unfinished
from isbdm_lint.repair.moving import plan_move
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.renaming import plan_rename
from isbdm_lint.report.model import Report
from isbdm_lint.report.patch import patch
from isbdm_lint.report.summary import spread_lines
from isbdm_lint.text import counted


class Reshaping:
    """One `--rename` or `--move`."""

    def __init__(self, options: Options) -> None:
        typed, value = options.rename or options.move
        self.root = _site_of(typed)
        self.command = ["--rename", _path_in_site(self.root, typed, may_exist=True), value]
        """The option and its two values, with paths as the site sees them."""
        if options.move:
            new = _path_in_site(self.root, value, may_exist=False)
            is_folder = value.endswith(("/", os.sep))
            self.command = ["--move", self.command[1], f"{new}/" if is_folder else new]
        self.old_findings: OldFindings | None = None
        """Not known when a move that was cut short is finished."""

    def preview(self, engine: Engine) -> tuple[str, list[str]]:
        """Return the patch, and the lines that tell what it would do."""
        if journal := unfinished(self.root):
            raise _finish_first(journal)
        plan = self._plan_rename_or_move(engine)
        text, advice = patch(engine.files, plan.contents, plan.moves)
        return text, [*_account(plan, self.command, is_preview=True), *advice]

    def carry_out(self, engine: Engine) -> tuple[list[str], list[str]]:
        """Write the files. Return the lines that tell what was done, and the warnings."""
        journal = unfinished(self.root)
        if journal and journal.command != self.command:
            raise _finish_first(journal)
        if not journal:
            plan = self._plan_rename_or_move(engine)
            self.old_findings = OldFindings(plan)
            journal = begin(plan, self.command, _account(plan, self.command, is_preview=False))
            engine.save()
        notices = []
        for path in finish(self.root, journal):
            name = engine.files.shown(journal.moves.get(path, path))
            notices.append(f"{name} has changed meanwhile, so its links were not brought along")
        return journal.account, notices

    def conclude(self, report: Report) -> None:
        """Tell the report on the changed site which findings are old, and forget the move, which it tells of."""
        if self.old_findings:
            report.old_entries = self.old_findings.among(report.entries)
        close(self.root)

    def _plan_rename_or_move(self, engine: Engine) -> Plan:
        option, path, value = self.command
        return plan_rename(engine, path, value) if option == "--rename" else plan_move(engine, path, value)


def _site_of(typed: str) -> str:
    """Return the root of the site that holds a path. After a move that was cut short, the path itself may be gone."""
    nearest = os.path.abspath(typed)
    while not os.path.exists(nearest):
        nearest = os.path.dirname(nearest)
    with contextlib.suppress(UsageError):
        for root in locate([relative_path(nearest)], notices=[]):
            return root
    if os.path.exists(typed):
        raise UsageError(f"{typed}: it is in no site")
    raise UsageError(f"{typed}: there is no such file or folder")


def _path_in_site(root: str, typed: str, may_exist: bool) -> str:
    """Return a path relative to the site, with what exists of it spelt as the disk lists it."""
    folder, name = os.path.split(os.path.abspath(typed))
    if os.path.exists(folder):
        folder = as_listed(folder)
    path = os.path.join(os.path.realpath(folder), name)
    if may_exist and os.path.exists(path):
        path = as_listed(path)
    return relative_path(path, root)


def _finish_first(journal: Journal) -> UsageError:
    return UsageError(
        f"a move was cut short. Finish it first: run `isbdm-lint {shlex.join(journal.command)}` in the site's "
        f"folder. Or undo it with git, and delete {JOURNAL_FILE}."
    )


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
