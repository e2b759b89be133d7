"""Which commit `--since` means."""

from typing import NamedTuple

from isbdm_lint.files.git import Git, GitError

_BRANCHES = ("refs/heads/", "refs/remotes/")
_USUAL_MAIN_BRANCHES = ("origin/main", "origin/master", "main", "master")
_SHORT_ID = 10
_UNSHALLOW = "Run `git fetch --unshallow`, or check out with `fetch-depth: 0` on GitHub"


class Since(NamedTuple):
    commit: str
    name: str
    """What a report calls the commit."""
    notice: str = ""
    """Why it may not be the commit that was meant."""


def resolve_since(git: Git, typed: str) -> Since:
    """Return the commit to compare the site with, or raise GitError.

    A branch answers for its own changes: for another branch, or `REF...`, it is the commit at which the two parted.
    What a tag or a commit has published must not vanish, so those are taken as they are.
    """
    reference, dots, other_end = typed.partition("...")
    if not dots and ".." in typed and not git.commit(typed):
        raise GitError(f"that is a range of commits. Write --since {typed.partition('..')[0] or 'HEAD'}...")
    reference = reference or "HEAD"
    commit = _require_commit(git, reference)
    if other_end and _require_commit(git, other_end) != git.commit("HEAD"):
        raise GitError(f"the files on the disk are what is compared, so check out {other_end} first.")
    as_it_is = Since(commit, _shortened(reference, commit))
    if not dots and not _is_branch(git, reference):
        return as_it_is
    parting = _where_head_parted_from(git, commit)
    if parting == commit:
        return as_it_is
    if parting:
        return Since(parting, f"{parting[:_SHORT_ID]}, where this branch left {as_it_is.name}")
    if git.shallow_ends():
        notice = f"this shallow clone does not show where the branches parted, so {reference} is taken as it is now"
        return as_it_is._replace(notice=f"{notice}. {_UNSHALLOW}")
    return as_it_is._replace(notice=f"it shares no history with this branch, so {reference} is taken as it is now")


def main_branch(git: Git) -> str:
    """Return the branch that work is merged into, as the remote has it if there is one. Empty if none is known."""
    default = git.run("symbolic-ref", "--quiet", "--short", "refs/remotes/origin/HEAD", may_deny=True)
    for name in (default.decode(errors="replace").strip(), *_USUAL_MAIN_BRANCHES):
        if name and git.commit(name):
            return name
    return ""


def newest_tags(git: Git, most: int) -> list[str]:
    arguments = ("for-each-ref", "--sort=-creatordate", f"--count={most}", "--format=%(refname:short)", "refs/tags")
    return git.run(*arguments).decode(errors="replace").splitlines()


def _require_commit(git: Git, reference: str) -> str:
    commit = git.commit(reference)
    if commit:
        return commit
    if git.shallow_ends():
        raise GitError(f"this shallow clone does not have that revision. {_UNSHALLOW}.")
    raise GitError("git knows no such revision. Check its spelling, or fetch it first.")


def _shortened(reference: str, commit: str) -> str:
    """Return a reference as it was typed, but a full commit id in its short form."""
    return commit[:_SHORT_ID] if reference == commit else reference


def _is_branch(git: Git, reference: str) -> bool:
    """Whether a name stands for a branch. Where a tag has the same name, git takes the tag."""
    arguments = ("rev-parse", "--verify", "--quiet", "--symbolic-full-name", "--end-of-options", reference)
    return git.run(*arguments, may_deny=True).decode(errors="replace").startswith(_BRANCHES)


def _where_head_parted_from(git: Git, commit: str) -> str:
    """Return the last commit that the checked-out files share with another, or an empty text if none is known."""
    head = git.commit("HEAD")
    if not head:
        return ""
    # In the middle of a merge, the files already hold the work of the other side.
    return git.run("merge-base", commit, head, *git.commits_being_merged(), may_deny=True).decode().strip()
