"""What a rule yields. Offsets count characters of a file's text, without a BOM and with `\\n` line ends."""

from collections.abc import Iterable
from typing import Literal, NamedTuple

from msgspec import Struct

from isbdm_lint.text import quoted

Span = tuple[int, int]
Severity = Literal["error", "warning"]


class Edit(Struct, frozen=True, array_like=True, order=True):
    start: int
    end: int
    text: str
    reads: str = ""
    """What a reader must see here afterwards. The edit is dropped if the page, parsed again, says otherwise."""


class Fix(Struct, frozen=True, array_like=True):
    """Edits to one file that are made together or not at all."""

    edits: tuple[Edit, ...]
    safe: bool = True
    path: str | None = None
    """The file to edit, where that is not the finding's own."""
    title: str = ""
    """What the fix does, in the imperative, for an editor's menu. Without one, `fix_title` describes the edits."""


def unsafe_fix(title: str, edits: Iterable[Edit]) -> Fix | None:
    """Return the fix that `--unsafe-fixes` makes of some edits, or None if there are none."""
    ordered = tuple(sorted(edits, key=lambda edit: (edit.start, edit.end)))
    return Fix(ordered, safe=False, title=title) if ordered else None


def unsafe_replacement(title: str, span: Span, text: str) -> Fix:
    """Return the unsafe fix that writes a text in place of a span."""
    return Fix((Edit(*span, text),), safe=False, title=title)


def fix_title(fix: Fix) -> str:
    """Return a fix's own title, or else one that tells what its edits write."""
    if fix.title:
        return fix.title
    texts = {edit.reads or edit.text for edit in fix.edits}
    if len(texts) != 1:
        return f"Make {len(fix.edits)} edits"
    text = texts.pop()
    if not text:
        return "Delete it"
    if text.isspace():
        return "Mend the spacing"
    if all(edit.start == edit.end for edit in fix.edits):
        return f"Insert {quoted(text)}"
    return f"Change to {quoted(text)}"


def as_choices(*fixes: Fix | None) -> tuple[Fix, ...]:
    """Return the fixes as a finding's `choices`, without each None, which stands for one that cannot be written."""
    return tuple(fix for fix in fixes if fix)


class Related(Struct, frozen=True, array_like=True):
    """The other place that a finding involves."""

    path: str
    span: Span
    message: str


class LinkSubject(NamedTuple):
    """A subject that names another file, such as a link's target. Its entry in a baseline follows that file's moves."""

    label: str | None
    """None where the subject is the path alone."""
    path: str
    anchor: str | None = None

    def __str__(self) -> str:
        text = self.path if self.label is None else f"{self.label} -> {self.path}"
        return text if self.anchor is None else f"{text}#{self.anchor}"

    @classmethod
    def parse(cls, subject: str) -> "LinkSubject":
        """Take apart a subject as a baseline stores it. Any other subject comes back as a path that names no file."""
        label, arrow, target = subject.rpartition(" -> ")
        path, mark, anchor = target.partition("#")
        return cls(label if arrow else None, path, anchor if mark else None)


class Finding(Struct, frozen=True, array_like=True):
    span: Span
    message: str
    help: str
    subject: str = ""
    """Tells this fault from others of its rule and file. Baselines store it: never change how it is made."""
    fix: Fix | None = None
    related: Related | None = None
    holder: int | None = None
    """Where the tag or entry that holds the fault begins: a comment above that line applies too."""
    path: str = ""
    """Relative to the site. The engine fills it in for rules that look at one page, and fills in `rule`."""
    rule: str = ""
    choices: tuple[Fix, ...] = ()
    """Guesses, and ways out that only a person can choose between. The editor offers them; `--fix` takes none."""
    former_subjects: tuple[str, ...] = ()
    """The subjects that earlier releases gave this fault. A baseline's entry with one of them still accepts it."""
    cause: str = ""
    """Of a rule's findings with one cause, only one is kept. Baselines store this, and not its page or subject."""
    stands_for: tuple[tuple[str, str], ...] = ()
    """The path and subject of each finding on a page that this one sums up. It is shown for any of those paths."""
