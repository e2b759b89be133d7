"""Carrying out a plan, so that a run which is cut short loses no text and can be finished.

Half a move cannot be planned again, since the links that remain lead nowhere. So the whole plan is written down first.
"""

import contextlib
import os
from collections.abc import Iterator

import msgspec
from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.files.source import relative_path
from isbdm_lint.repair import JOURNAL_FILE
from isbdm_lint.repair.plans import Plan
from isbdm_lint.repair.writing import LeftAloneError, replace_file, require_unchanged, require_writable


class Journal(Struct, frozen=True, forbid_unknown_fields=True):
    command: list[str]
    """The option and its two values, with paths relative to the site."""
    account: list[str]
    """What to tell the editor at the end."""
    contents: dict[str, tuple[bytes, bytes]]
    """Each edited file, before and after."""
    moves: dict[str, str]


def unfinished(root: str) -> Journal | None:
    """Return the journal of a move that was cut short, if the site has one."""
    path = os.path.join(root, JOURNAL_FILE)
    try:
        with open(path, "rb") as file:
            return msgspec.json.decode(file.read(), type=Journal)
    except FileNotFoundError:
        return None
    except (OSError, msgspec.MsgspecError) as error:
        raise UsageError(f"{relative_path(path)} cannot be read ({error}). Delete it, and check the site.") from None


def begin(plan: Plan, command: list[str], account: list[str]) -> Journal:
    """Refuse a plan that could not be carried out in full, and write down one that moves files."""
    files = plan.engine.files
    contents = {path: (files.read(path), new) for path, new in plan.contents.items()}
    journal = Journal(command, account, contents, plan.moves)
    untouched = "Nothing was changed."
    for path, (old, _) in contents.items():
        with _explaining(files.root, path, untouched):
            require_writable(files.root, path)
            require_unchanged(files.root, path, old)
            _require_writable_folder(os.path.realpath(os.path.join(files.root, path)))
    for path, new_path in plan.moves.items():
        with _explaining(files.root, path, untouched):
            _require_movable(files.root, path, new_path)
            if path in plan.engine.site.pages:
                require_unchanged(files.root, path, files.read(path))
    if plan.moves:
        with _explaining(files.root, JOURNAL_FILE, untouched):
            replace_file(files.root, JOURNAL_FILE, None, msgspec.json.encode(journal))
    return journal


def finish(root: str, journal: Journal) -> list[str]:
    """Do what is left to do, and return the files that were passed over because they have been edited since."""
    resumable = "No text is lost; the same command finishes the job."
    passed_over = []
    for path, (old, new) in journal.contents.items():
        is_moved_already = path in journal.moves and not os.path.lexists(os.path.join(root, path))
        if is_moved_already:
            continue
        with _explaining(root, path, resumable):
            try:
                replace_file(root, path, old, new)
            except LeftAloneError:
                if not journal.moves:
                    raise  # A rename is simply planned again.
                passed_over.append(path)
    for path, new_path in journal.moves.items():
        with _explaining(root, path, resumable):
            _move(root, path, new_path)
    return passed_over


def close(root: str) -> None:
    """Forget a move, once the editor is about to be told of it."""
    with contextlib.suppress(FileNotFoundError):
        os.unlink(os.path.join(root, JOURNAL_FILE))


@contextlib.contextmanager
def _explaining(root: str, path: str, outcome: str) -> Iterator[None]:
    """Turn a failure on a file into a UsageError that names the file, the reason, and how things now stand."""
    try:
        yield
    except (LeftAloneError, OSError) as error:
        reason = error.strerror if isinstance(error, OSError) else error
        raise UsageError(f"{relative_path(os.path.join(root, path))}: {reason}. {outcome}") from None


def _require_writable_folder(path: str) -> None:
    """Require that a file can be made at a path: in its folder, or in the nearest one above that exists."""
    folder = os.path.dirname(path)
    while not os.path.exists(folder):
        folder = os.path.dirname(folder)
    if not os.access(folder, os.W_OK):
        raise LeftAloneError(f"the folder {relative_path(folder)} is read-only")


def _require_movable(root: str, old: str, new: str) -> None:
    source = os.path.normpath(os.path.join(root, old))
    target = os.path.normpath(os.path.join(root, new))
    if os.path.islink(source):
        raise LeftAloneError("it is a symbolic link")
    # Where the file system ignores case, a new name may be the file itself.
    if os.path.lexists(target) and not (old.lower() == new.lower() and os.path.samefile(source, target)):
        raise LeftAloneError(f"{relative_path(target)} exists, and is not overwritten")
    for path in (old, new):
        require_writable(root, path, may_be_read_only=True)
        _require_writable_folder(os.path.join(root, path))


def _move(root: str, old: str, new: str) -> None:
    source = os.path.normpath(os.path.join(root, old))
    target = os.path.normpath(os.path.join(root, new))
    if os.path.lexists(source):
        _require_movable(root, old, new)
        os.makedirs(os.path.dirname(target), exist_ok=True)
        os.rename(source, target)
    _remove_empty_folders(os.path.dirname(source))


def _remove_empty_folders(folder: str) -> None:
    """Remove a folder and those above it while they are empty, but not the one that the editor's shell is in."""
    with contextlib.suppress(OSError):
        while not os.path.samefile(folder, os.curdir):
            os.rmdir(folder)
            folder = os.path.dirname(folder)
