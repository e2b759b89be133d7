"""What a rule is, and how the engine finds the rules."""

import importlib
import os
from collections.abc import Callable, Iterable
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from msgspec import Struct

from isbdm_lint.errors import UsageError
from isbdm_lint.finding import Finding, Severity
from isbdm_lint.nearest import did_you_mean
from isbdm_lint.reading.page import Head, Kind
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.settings.model import Settings
from isbdm_lint.settings.schema_files import SchemaTexts
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page

if TYPE_CHECKING:
    from isbdm_lint.rules.suppression import Suppressions

Level = Literal["front-matter", "page", "site", "inputs", "comments"]
Repair = Literal["safe", "unsafe"]
Excuse = Callable[[Site, Page, Finding], bool]


class FrontMatter(Struct, frozen=True):
    """All that a `front_matter_rule` may know. It is the key under which its findings are cached."""

    head: Head
    text: str
    kind: Kind
    locale: str
    settings: Settings
    schemas: SchemaTexts


class Rule(Struct, frozen=True):
    name: str
    severity: Severity
    level: Level
    check: Callable[..., Iterable[Finding]]
    repair: Repair | None = None
    needs: tuple[str, ...] = ()
    """The options of which one must be given for the rule to run."""
    unless: Excuse | None = None
    """Of a front-matter rule: a test that sees the whole site, and withdraws a finding."""
    beyond_pages: Callable[[Site], Iterable[Finding]] | None = None
    """Of a page rule: the same check in the files that are no pages."""
    formerly: tuple[str, ...] = ()
    """The rules that have reported this rule's faults before. Their entries in a baseline accept its findings."""

    @property
    def turned_off_by(self) -> set[str]:
        """The names by which a comment or `per-path-ignores` turns this rule off.

        A warning answers to the rules that it was split from. An error is too grave to be hidden by another's name.
        """
        if self.severity == "warning":
            return {self.name, *self.formerly}
        return {self.name}

    @property
    def manual(self) -> str:
        import inspect

        return inspect.cleandoc(self.check.__doc__ or self.name)

    @property
    def summary(self) -> str:
        return self.manual.partition("\n")[0]


_REGISTRY: dict[str, Rule] = {}
F = TypeVar("F", bound=Callable[..., Any])
FrontMatterCheck = Callable[[FrontMatter], Iterable[Finding]]
PageCheck = Callable[[Site, Page], Iterable[Finding]]
SiteCheck = Callable[[Site], Iterable[Finding]]
InputCheck = Callable[[Site, Inputs], Iterable[Finding]]
CommentCheck = Callable[[Site, "Suppressions"], Iterable[Finding]]


def _register(level: Level, severity: Severity, **fields: Any) -> Callable[[F], F]:
    """Return a decorator that makes a function the rule of that name."""

    def decorate(check: F) -> F:
        name = check.__name__.replace("_", "-")
        _REGISTRY[name] = Rule(name, severity, level, check, **fields)
        return check

    return decorate


def front_matter_rule(
    severity: Severity, repair: Repair | None = None, unless: Excuse | None = None, formerly: tuple[str, ...] = ()
) -> Callable[[FrontMatterCheck], FrontMatterCheck]:
    """Declare a rule that needs one page's front matter. `unless` sees the site, and may withdraw a finding."""
    return _register("front-matter", severity, repair=repair, unless=unless, formerly=formerly)


def page_rule(
    severity: Severity,
    repair: Repair | None = None,
    beyond_pages: SiteCheck | None = None,
    formerly: tuple[str, ...] = (),
) -> Callable[[PageCheck], PageCheck]:
    """Declare a rule that is called for each page that could be read, and reports on that page."""
    return _register("page", severity, repair=repair, beyond_pages=beyond_pages, formerly=formerly)


def site_rule(
    severity: Severity, repair: Repair | None = None, formerly: tuple[str, ...] = ()
) -> Callable[[SiteCheck], SiteCheck]:
    """Declare a rule that is called once, and gives each finding its `path`."""
    return _register("site", severity, repair=repair, formerly=formerly)


def input_rule(
    severity: Severity, repair: Repair | None = None, *, needs: tuple[str, ...], formerly: tuple[str, ...] = ()
) -> Callable[[InputCheck], InputCheck]:
    """Declare a rule that compares the site with what the request names. Its findings are never remembered."""
    return _register("inputs", severity, repair=repair, needs=needs, formerly=formerly)


def comment_rule(severity: Severity, repair: Repair | None = None) -> Callable[[CommentCheck], CommentCheck]:
    """Declare a rule about the comments that turn rules off. It runs after all the others."""
    return _register("comments", severity, repair=repair)


@cache
def all_rules() -> dict[str, Rule]:
    """Return the rules by name, in order. They are found by importing every module of `checks/`."""
    package = importlib.import_module("isbdm_lint.checks")
    for folder in package.__path__:
        for name in sorted(os.listdir(folder)):
            if name.endswith(".py") and not name.startswith(("_", ".")):
                importlib.import_module(f"{package.__name__}.{name.removesuffix('.py')}")
    return dict(sorted(_REGISTRY.items()))


def require_known(names: Iterable[str], where: str) -> None:
    """Raise UsageError for a name that is no rule's. `where` tells the user where it was written."""
    for name in names:
        if name not in all_rules():
            hint = did_you_mean(name, all_rules()) or "See --list-rules."
            raise UsageError(f"{where}: there is no rule `{name}`. {hint}")
