"""How slow work says how far it has come."""

from collections.abc import Callable

Progress = Callable[[str, int, int], None]
"""Takes what is being done, how much of it is done, and how much there is."""


def unwatched(activity: str, done: int, total: int) -> None:
    """Ignore a report of progress. This is the default, for a run that nobody watches."""
