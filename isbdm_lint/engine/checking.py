"""Running the rules. What they found is kept for as long as the facts that they read stay the same."""

from collections import defaultdict
from collections.abc import Callable

from msgspec import Struct
from msgspec.structs import replace

from isbdm_lint.engine.selection import Selection
from isbdm_lint.errors import UsageError, describe_defect
from isbdm_lint.finding import Finding
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import Rule
from isbdm_lint.rules.suppression import Suppressions, has_comments
from isbdm_lint.site.ledger import Memo
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


class Outcome(Struct, array_like=True):
    """Of the page rules on one page, or of one rule on the whole site."""

    findings: dict[str, list[Finding]]
    """By path."""
    defects: list[str]
    links: int = 0
    unchecked: int = 0
    """How many of the links cannot be judged."""


class Checker:
    def __init__(self, site: Site, selection: Selection, outcomes: dict[str, Memo[Outcome]] | None = None) -> None:
        self.site = site
        self.selection = selection
        self.outcomes = outcomes or {}
        """By a page's path or a rule's name."""
        self.is_changed = False
        self.defects: dict[str, None] = {}
        self._page_rules, self._site_rules = selection.at("page"), selection.at("site")
        self._site_rules += (replace(rule, check=rule.beyond_pages) for rule in self._page_rules if rule.beyond_pages)

    def of_page(self, page: Page) -> Outcome:
        return self._remembered(page.path, self._check_page, page)

    def of_site(self) -> list[Outcome]:
        return [self._remembered(rule.name, self._run, [rule], "", self.site) for rule in self._site_rules]

    def of_inputs(self, inputs: Inputs) -> Outcome:
        return self._noted(self._run(self.selection.at("inputs"), "", self.site, inputs))

    def unsuppressed(self, page: Page, findings: list[Finding]) -> list[Finding]:
        """Apply a page's comments to all its findings, and add those about the comments."""
        if not has_comments(page):
            return findings
        suppressions = Suppressions(page, self.selection.rules)
        findings = [finding for finding in findings if not suppressions.hides(finding)]
        own = self._noted(self._run(self.selection.at("comments"), page.path, suppressions)).findings
        return findings + [finding for finding in own.get(page.path, ()) if not suppressions.hides(finding)]

    def _remembered(self, key: str, compute: Callable[..., Outcome], *arguments: object) -> Outcome:
        memo, ledger = self.outcomes.get(key), self.site.ledger
        if not memo or not ledger.holds(memo):
            memo = self.outcomes[key] = ledger.work_out(compute, *arguments)
            self.is_changed = True
        return self._noted(memo.value)

    def _noted(self, outcome: Outcome) -> Outcome:
        if outcome.defects:
            self.defects |= dict.fromkeys(outcome.defects)
        return outcome

    def _check_page(self, page: Page) -> Outcome:
        outcome = self._run(self._page_rules, page.path, self.site, page)
        for finding in page.own_findings:
            unless = self.selection.rules[finding.rule].unless
            if not (unless and unless(self.site, page, finding)):
                outcome.findings.setdefault(page.path, []).append(replace(finding, path=page.path))
        links = [] if outcome.defects else links_of(self.site, page)
        unchecked = sum(bool(resolved.target.uncertainty and resolved.link.slot) for resolved in links)
        return replace(outcome, links=len(links), unchecked=unchecked)

    def _run(self, rules: list[Rule], path: str, *arguments: object) -> Outcome:
        found, defects = defaultdict(list), []
        for rule in rules:
            try:
                for finding in rule.check(*arguments):
                    found[finding.path or path].append(replace(finding, rule=rule.name, path=finding.path or path))
            except UsageError:
                raise
            except Exception as error:
                defects.append(f"{self.site.files.shown(path)}: {rule.name}: {describe_defect(error)}")
        return Outcome(dict(found), defects)
