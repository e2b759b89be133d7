"""One module for each output format. Each has a `render` that turns a Report into text."""

from importlib import import_module

from isbdm_lint.report.model import Report


def render(report: Report, colour: bool) -> str:
    options = report.options
    name = "statistics" if options.statistics and options.format in ("text", "concise") else options.format
    text: str = import_module(f"{__name__}.{name}").render(report, colour)
    return text
