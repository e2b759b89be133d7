"""Which rules run, on which files, and how gravely they count."""

from isbdm_lint.engine.request import Request
from isbdm_lint.files.globs import path_matcher
from isbdm_lint.files.source import is_within
from isbdm_lint.finding import Severity
from isbdm_lint.rules.registry import Level, Rule, all_rules, require_known
from isbdm_lint.settings.loading import Configuration


class Selection:
    """The rules and files that the settings and a request choose between them."""

    def __init__(self, configuration: Configuration, request: Request) -> None:
        """Raises UsageError if the settings or the request name a rule that does not exist."""
        settings = configuration.settings
        ignored = [name for names in settings.per_path_ignores.values() for name in names]
        require_known([*settings.select, *settings.ignore, *settings.severity, *ignored], configuration.own_name)
        require_known([*request.select, *request.ignore], "the request")
        self.request = request
        self.settings = settings
        self.off = {*settings.ignore, *(name for name, level in settings.severity.items() if level == "off")}
        """The rules that the settings turn off. `--select` runs them all the same."""
        self.rules: dict[str, Rule] = {}
        self.notices: list[str] = []
        for name in sorted(self._chosen_names()):
            rule = all_rules()[name]
            if not rule.needs or any(getattr(request, option) for option in rule.needs):
                self.rules[name] = rule
            elif name in request.select:
                self.notices.append(f"{name} did not run: it needs --{' or --'.join(rule.needs)}")
        needed = {option for rule in self.rules.values() for option in rule.needs}
        for option in ("build", "rdf"):
            if getattr(request, option) and option not in needed:
                self.notices.append(f"--{option} compared nothing: rdf-mismatch is not among the rules that run")

    def _chosen_names(self) -> set[str]:
        if self.request.select:
            return set(self.request.select) - set(self.request.ignore)
        return set(self.settings.select or all_rules()) - self.off - set(self.request.ignore)

    def rules_at(self, level: Level) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.level == level]

    def severity(self, rule: str) -> Severity:
        """Return the severity that the settings give a rule, or else its own."""
        level = self.settings.severity.get(rule, "off")
        return all_rules()[rule].severity if level == "off" else level

    def fails(self, rule: str) -> bool:
        """Whether a finding of this rule makes the run fail."""
        return self.request.strict or self.settings.strict or self.severity(rule) == "error"

    def is_given(self, path: str) -> bool:
        """Whether a file is among, or below, the paths that the request names."""
        return "." in self.request.paths or any(is_within(path, given) for given in self.request.paths)

    def is_excluded(self, path: str) -> bool:
        """Whether the setting `exclude` covers a file."""
        return bool(self.settings.exclude and path_matcher(self.settings.exclude).fullmatch(path))

    def is_ignored(self, rule: str, path: str) -> bool:
        """Whether the setting `per-path-ignores` turns a rule off for a file."""
        for pattern, names in self.settings.per_path_ignores.items():
            if all_rules()[rule].turned_off_by.intersection(names) and path_matcher((pattern,)).fullmatch(path):
                return True
        return False
