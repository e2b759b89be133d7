"""Which rules run, on which files, and how gravely they count."""

from isbdm_lint.engine.request import Request
from isbdm_lint.files.globs import path_matcher
from isbdm_lint.files.source import is_within
from isbdm_lint.finding import Severity
from isbdm_lint.rules.registry import Level, Rule, all_rules, require_known
from isbdm_lint.settings.loading import Configuration


class Selection:
    def __init__(self, configuration: Configuration, request: Request) -> None:
        self.request = request
        self.settings = settings = configuration.settings
        ignored = [name for names in settings.per_path_ignores.values() for name in names]
        require_known([*settings.select, *settings.ignore, *settings.severity, *ignored], configuration.own_name)
        require_known([*request.select, *request.ignore], "the request")
        self.off = {*settings.ignore, *(name for name, level in settings.severity.items() if level == "off")}
        names = set(request.select or set(settings.select or all_rules()) - self.off) - set(request.ignore)
        self.rules: dict[str, Rule] = {}
        self.notices: list[str] = []
        for rule in (rule for rule in all_rules().values() if rule.name in names):
            if not rule.needs or any(getattr(request, need) for need in rule.needs):
                self.rules[rule.name] = rule
            elif rule.name in request.select:
                self.notices.append(f"{rule.name} did not run: it needs --{' or --'.join(rule.needs)}")

    def at(self, level: Level) -> list[Rule]:
        return [rule for rule in self.rules.values() if rule.level == level]

    def severity(self, rule: str) -> Severity:
        level = self.settings.severity.get(rule, "off")
        return all_rules()[rule].severity if level == "off" else level

    def fails(self, rule: str) -> bool:
        return self.request.strict or self.settings.strict or self.severity(rule) == "error"

    def is_given(self, path: str) -> bool:
        return "." in self.request.paths or any(is_within(path, given) for given in self.request.paths)

    def is_excluded(self, path: str) -> bool:
        return bool(self.settings.exclude and path_matcher(self.settings.exclude).fullmatch(path))

    def is_ignored(self, rule: str, path: str) -> bool:
        ignores = self.settings.per_path_ignores.items()
        names = all_rules()[rule].turned_off_by
        return any(
            not names.isdisjoint(rules) and path_matcher((pattern,)).fullmatch(path) for pattern, rules in ignores
        )
