"""Write docs/rules.md from the rules' docstrings."""

from pathlib import Path

from isbdm_lint.report.manual import rules_page

if __name__ == "__main__":
    (Path(__file__).parents[1] / "docs" / "rules.md").write_bytes(rules_page().encode())
