"""Running the rules. What they found is kept, in memory and in the cache, while the facts that they read stay true."""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable

from msgspec import Struct, msgpack
from msgspec.structs import replace

from isbdm_lint.engine.selection import Selection
from isbdm_lint.errors import UsageError, describe_defect
from isbdm_lint.finding import Finding
from isbdm_lint.loading.workers import in_a_fork
from isbdm_lint.relations.links import links_of
from isbdm_lint.rules.inputs import Inputs
from isbdm_lint.rules.registry import Rule
from isbdm_lint.rules.suppression import Suppressions, has_comments
from isbdm_lint.site.ledger import Memo, SavedLedger, packed_bits
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page


class Outcome(Struct, array_like=True):
    """What the page rules found on one page, or one rule on the whole site."""

    findings: dict[str, list[Finding]]
    """By path."""
    defects: list[str]
    links: int = 0
    unchecked: int = 0
    """How many of the links cannot be judged."""


class SavedChecks(Struct):
    """A Checker as the cache holds it. The next run goes on as if this process had stayed alive."""

    ledger: SavedLedger
    outcomes: dict[str, tuple[Outcome, bytes]]
    """Each with the bits of the facts that it read."""


class Checker:
    """Runs the selected rules on a site, and keeps each outcome until a fact that it read changes."""

    def __init__(self, site: Site, selection: Selection, saved: SavedChecks | None = None) -> None:
        self.site = site
        self.selection = selection
        self.outcomes: dict[str, Memo[Outcome]] = {}
        """By a page's path or a rule's name."""
        if saved:
            for key, (outcome, read) in saved.outcomes.items():
                self.outcomes[key] = Memo(outcome, int.from_bytes(read), revision=0)
        self.is_changed = False
        """Whether there is anything that the cache lacks."""
        self.defects: dict[str, None] = {}
        self._page_rules = selection.rules_at("page")
        self._site_rules = selection.rules_at("site")
        for rule in self._page_rules:
            if rule.beyond_pages:
                self._site_rules.append(replace(rule, check=rule.beyond_pages))

    def of_page(self, page: Page) -> Outcome:
        """Return what the front-matter rules and the page rules find on a page."""
        return self._remembered(page.path, self._check_page, page)

    def of_site(self, without: Collection[str] = ()) -> list[Outcome]:
        """Return what each rule finds that looks at the site as a whole, but for the rules that are named."""
        rules = [rule for rule in self._site_rules if rule.name not in without]
        return [self._remembered(rule.name, self._run, [rule], "", self.site) for rule in rules]

    def check_on_two_cores(self, pages: Iterable[Page]) -> None:
        """Check some pages here, while a copy of this process runs the site's rules. This is for speed alone."""

        def check_site() -> bytes:
            """Run the site rules, and return their outcomes encoded for the other process."""
            self.of_site()
            return msgpack.encode(self.saved())

        with in_a_fork(check_site) as result:
            for page in pages:
                self.of_page(page)
            encoded = result()
        if encoded:
            self._adopt(msgpack.decode(encoded, type=SavedChecks))

    def _adopt(self, other: SavedChecks) -> None:
        """Take in another process's outcomes, with as much care as if they came from the cache."""
        ledger = self.site.ledger
        renumbered = ledger.adopt(other.ledger)
        if renumbered:
            for key, (outcome, read) in other.outcomes.items():
                self.outcomes[key] = Memo(outcome, renumbered(read), ledger.revision)
            self.is_changed = True
        ledger.ask_again(self.site, ledger.of_world, ledger.of_world)

    def of_inputs(self, inputs: Inputs) -> Outcome:
        """Compare the site with what `--build`, `--rdf` and `--since` name. This is never remembered."""
        outcome = self._run(self.selection.rules_at("inputs"), "", self.site, inputs)
        self._note_defects(outcome)
        return outcome

    def unsuppressed(self, page: Page, findings: list[Finding], not_run: Collection[str]) -> list[Finding]:
        """Apply a page's comments to all its findings, and add the findings about the comments."""
        if not has_comments(page):
            return findings
        ran = [name for name in self.selection.rules if name not in not_run]
        suppressions = Suppressions(page, ran)
        findings = [finding for finding in findings if not suppressions.hides(finding)]
        outcome = self._run(self.selection.rules_at("comments"), page.path, self.site, suppressions)
        self._note_defects(outcome)
        about_comments = outcome.findings.get(page.path, ())
        return findings + [finding for finding in about_comments if not suppressions.hides(finding)]

    def saved(self) -> SavedChecks:
        """Return the ledger and the outcomes that still hold, for the cache."""
        ledger = self.site.ledger
        outcomes = {}
        for key, memo in self.outcomes.items():
            if ledger.holds(memo) and not memo.value.defects:
                outcomes[key] = memo.value, packed_bits(memo.read)
        return SavedChecks(ledger.saved(), outcomes)

    def _remembered(self, key: str, compute: Callable[..., Outcome], *arguments: object) -> Outcome:
        """Return the outcome that is kept under a key, and compute it first if it is missing or out of date."""
        ledger = self.site.ledger
        memo = self.outcomes.get(key)
        if not memo or not ledger.holds(memo):
            memo = self.outcomes[key] = ledger.work_out(compute, *arguments)
            self.is_changed = True
        self._note_defects(memo.value)
        return memo.value

    def _note_defects(self, outcome: Outcome) -> None:
        for defect in outcome.defects:
            self.defects[defect] = None

    def _check_page(self, page: Page) -> Outcome:
        outcome = self._run(self._page_rules, page.path, self.site, page)
        for finding in page.own_findings:
            unless = self.selection.rules[finding.rule].unless
            is_withdrawn = unless and unless(self.site, page, finding)
            if not is_withdrawn:
                outcome.findings.setdefault(page.path, []).append(replace(finding, path=page.path))
        if not outcome.defects:
            links = links_of(self.site, page)
            outcome.links = len(links)
            outcome.unchecked = sum(1 for resolved in links if resolved.target.uncertainty and resolved.link.slot)
        return outcome

    def _run(self, rules: list[Rule], path: str, *arguments: object) -> Outcome:
        """Call each rule with the arguments. A finding that names no file lies in `path`."""
        found = defaultdict(list)
        defects = []
        for rule in rules:
            try:
                for finding in rule.check(*arguments):
                    own_path = finding.path or path
                    found[own_path].append(replace(finding, rule=rule.name, path=own_path))
            except UsageError:
                raise
            except Exception as error:
                defects.append(f"{self.site.files.shown(path)}: {rule.name}: {describe_defect(error)}")
        return Outcome(dict(found), defects)


def one_for_each_cause(findings: list[Finding]) -> list[Finding]:
    """Of a rule's findings with one cause, keep the first, and let it say how many more there are."""
    counts = Counter((finding.rule, finding.cause) for finding in findings if finding.cause)
    kept = []
    for finding in findings:
        if not finding.cause:
            kept.append(finding)
        elif (finding.rule, finding.cause) in counts:
            others = counts.pop((finding.rule, finding.cause)) - 1
            note = f" (and {others:,} more like it)" if others else ""
            kept.append(replace(finding, message=finding.message + note))
    return kept


def paths_with_a_cause(outcomes: Iterable[Outcome]) -> set[str]:
    """Return the files that have a finding which may share its cause with others."""
    paths = set()
    for outcome in outcomes:
        for path, findings in outcome.findings.items():
            if any(finding.cause for finding in findings):
                paths.add(path)
    return paths
