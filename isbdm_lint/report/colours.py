"""Terminal colours."""

from collections.abc import Callable

_CODES = {"error": "1;31", "warning": "1;33", "frame": "1;34", "help": "1;36", "strong": "1"}

Painter = Callable[[str, str], str]


def painter(colour: bool) -> Painter:
    """Return a function that gives a text the colour of its role, or that leaves it plain if `colour` is false."""

    def paint(role: str, text: str) -> str:
        if not colour:
            return text
        return f"\x1b[{_CODES[role]}m{text}\x1b[0m"

    return paint
