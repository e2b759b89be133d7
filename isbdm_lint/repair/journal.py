"""Carrying out a plan, so that a run which is cut short loses no text and can be finished.

Half a move cannot be planned again, since the links that remain lead nowhere. So the whole plan is written down first.
"""

import contextlib
import os

import msgspec
from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.repair import JOURNAL_FILE
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.writing import LeftAlone, replace_file, require_writable


class Journal(Struct, frozen=True, forbid_unknown_fields=True):
    command: list[str]
    """The option and its two values, with paths relative to the site."""
    account: list[str]
    """What to tell the editor at the end."""
    contents: dict[str, tuple[bytes, bytes]]
    """Each edited file, before and after."""
    moves: dict[str, str]


def unfinished(root: str) -> Journal | None:
    path = os.path.join(root, JOURNAL_FILE)
    try:
        with open(path, "rb") as file:
            return msgspec.json.decode(file.read(), type=Journal)
    except FileNotFoundError:
        return None
    except (OSError, msgspec.MsgspecError) as error:
        raise UsageError(f"{relative_path(path)} cannot be read ({error}). Delete it, and check the site.") from None


def begin(plan: Plan, command: list[str], account: list[str]) -> Journal:
    """Refuse what could not be written in full, and write the plan down."""
    files = plan.engine.files
    contents = {path: (files.read(path), new) for path, new in plan.contents.items()}
    journal, path = Journal(command, account, contents, plan.moves), ""
    try:
        for path in contents:
            require_writable(files.root, path)
            _require_open(os.path.realpath(os.path.join(files.root, path)))
        for path in plan.moves:
            _require_movable(files.root, path, plan.moves[path])
        if plan.moves:
            replace_file(files.root, path := JOURNAL_FILE, None, msgspec.json.encode(journal))
    except (LeftAlone, OSError) as error:
        raise UsageError(f"{files.shown(path)}: {_reason(error)}. Nothing was changed.") from None
    return journal


def finish(root: str, journal: Journal) -> list[str]:
    """Do what is left to do, and return the files that were passed over because they have been edited since."""
    passed, path = [], ""
    try:
        for path, (old, new) in journal.contents.items():
            if path in journal.moves and not os.path.lexists(os.path.join(root, path)):
                continue
            try:
                replace_file(root, path, old, new)
            except LeftAlone:
                if not journal.moves:
                    raise  # A rename is simply planned again.
                passed.append(path)
        for path, new_path in journal.moves.items():
            _move(root, path, new_path)
    except (LeftAlone, OSError) as error:
        name = relative_path(os.path.join(root, path))
        raise UsageError(f"{name}: {_reason(error)}. No text is lost; the same command finishes the job.") from None
    return passed


def close(root: str) -> None:
    """Forget a move, once the editor is about to be told of it."""
    with contextlib.suppress(FileNotFoundError):
        os.unlink(os.path.join(root, JOURNAL_FILE))


def _reason(error: Exception) -> str:
    return str(error.strerror if isinstance(error, OSError) else error)


def _require_open(path: str) -> None:
    while not os.path.exists(path := os.path.dirname(path)):
        pass
    if not os.access(path, os.W_OK):
        raise LeftAlone(f"the folder {relative_path(path)} is read-only")


def _require_movable(root: str, old: str, new: str) -> None:
    source, target = (os.path.normpath(os.path.join(root, path)) for path in (old, new))
    if os.path.islink(source):
        raise LeftAlone("it is a symbolic link")
    # Where the file system ignores case, a new name may be the file itself.
    if os.path.lexists(target) and not (old.lower() == new.lower() and os.path.samefile(source, target)):
        raise LeftAlone(f"{relative_path(target)} exists, and is not overwritten")
    for path in (old, new):
        require_writable(root, path, may_be_read_only=True)
        _require_open(os.path.join(root, path))


def _move(root: str, old: str, new: str) -> None:
    source, target = (os.path.normpath(os.path.join(root, path)) for path in (old, new))
    if os.path.lexists(source):
        _require_movable(root, old, new)
        os.makedirs(os.path.dirname(target), exist_ok=True)
        os.rename(source, target)
    # Empty folders go, but not the one that the editor's shell is in.
    with contextlib.suppress(OSError):
        while not os.path.samefile(source := os.path.dirname(source), os.curdir):
            os.rmdir(source)
