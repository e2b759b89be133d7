"""The layout of `--help`."""

import argparse
import os

_WIDEST = 100
_NARROWEST = 40
_DESCRIPTIONS_AT = 24


class HelpFormatter(argparse.HelpFormatter):
    """Fits the terminal. A line of the epilog with two spaces inside is an example and its description."""

    def __init__(self, prog: str) -> None:
        width = max(_NARROWEST, min(_terminal_width() - 1, _WIDEST))
        super().__init__(prog, max_help_position=min(_DESCRIPTIONS_AT, width // 3), width=width)

    def _split_lines(self, text: str, width: int) -> list[str]:
        import textwrap

        return textwrap.wrap(text, width, break_on_hyphens=False, break_long_words=False)

    def _fill_text(self, text: str, width: int, indent: str) -> str:
        lines = []
        for line in text.split("\n"):
            command, gap, description = line.strip().partition("  ")
            if len(line) <= width:
                lines.append(line)
            elif gap:
                lines += [f"  {part}" for part in self._split_lines(command, width - 2)]
                lines += [f"      {part}" for part in self._split_lines(description.strip(), width - 6)]
            else:
                lines += self._split_lines(line, width)
        return "\n".join(lines)


def _terminal_width() -> int:
    # argparse would ask shutil, whose import takes a fortieth of a cached run.
    columns = os.environ.get("COLUMNS", "")
    if columns.isdecimal():
        return int(columns)
    try:
        return os.get_terminal_size(1).columns or 80
    except OSError:
        return 80
