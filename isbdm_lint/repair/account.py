"""What a rename or a move has to tell the editor."""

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
