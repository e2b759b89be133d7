"""What a rename or a move has to tell the editor."""

from collections.abc import Iterable

from isbdm_lint.engine.result import PlacedFinding
from isbdm_lint.files.encoding import line_of
from isbdm_lint.repair.plans import Plan
from isbdm_lint.text import counted


def follow_up_lines(plan: Plan) -> list[str]:
    """Return the lines that name the published addresses which change, and the places that are left to the editor."""
    shown = plan.engine.files.shown
    lines = []
    if plan.addresses:
        lines.append("These published addresses change, so add a redirect for each:")
        lines += (f"  {old} -> {new}" for old, new in plan.addresses.items())
    if plan.left:
        lines.append(f"Left to you, in {counted(len(plan.left), 'place')}:")
        lines += (f"  {shown(path)}:{line}: {text}" for path, line, text in sorted(plan.left))
    return lines


class OldFindings:
    """The findings that a site has before a plan is carried out, at the places that they will have afterwards."""

    def __init__(self, plan: Plan) -> None:
        self._places: set[tuple[str, str, int, int]] = set()
        self._once_a_site: set[tuple[str, str]] = set()
        """The rules and subjects of findings that stand wherever their cause is first met."""
        texts: dict[str, str] = {}
        for finding in plan.engine.findings(with_inputs=False):
            if finding.cause:
                self._once_a_site.add((finding.rule, finding.subject))
                continue
            if finding.path not in texts:
                texts[finding.path] = _later_text(plan, finding.path)
            text = texts[finding.path]
            path, offset = plan.later_place(finding)
            column = offset - text.rfind("\n", 0, offset)
            self._places.add((finding.rule, path, line_of(text, offset), column))

    def among(self, entries: Iterable[PlacedFinding]) -> set[PlacedFinding]:
        """Return those of the findings afterwards that were there before."""
        return {
            entry
            for entry in entries
            if (entry.rule, entry.place.site_path, entry.place.line, entry.place.column) in self._places
            or (entry.rule, entry.subject) in self._once_a_site
        }


def _later_text(plan: Plan, path: str) -> str:
    """Return a file's text once the plan is carried out, or an empty one if it cannot be read."""
    try:
        return plan.later_text(path)
    except OSError:
        return ""
