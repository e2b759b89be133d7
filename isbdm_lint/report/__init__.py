"""One module for each output format. Each has a `render` that turns a Report into text."""

from importlib import import_module

from isbdm_lint.report.model import Report

FORMATS = ("text", "concise", "json", "github", "sarif", "markdown", "html")
FOR_A_CONSOLE = ("text", "concise", "github")
"""The others are data, and always UTF-8."""


def render(report: Report, format: str, colour: bool = False) -> str:
    """Return a report as text in one of the formats. Only that format's module is imported."""
    name = format
    if report.statistics and format in ("text", "concise"):
        name = "statistics"
    text: str = import_module(f"{__name__}.{name}").render(report, colour)
    return text
