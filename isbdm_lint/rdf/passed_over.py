"""The notice for what a file of `--rdf` holds and the site does not."""

import re
from collections.abc import Mapping

from isbdm_lint.site.model import Site
from isbdm_lint.text import listed


def passed_over(site: Site, reason: str, shown_by_name: Mapping[str, str], most: int = 12) -> list[str]:
    """Return the one notice that names some things as not compared, or none if `not-compared` lists them all."""
    patterns = [re.escape(pattern).replace(r"\*", ".*") for pattern in site.settings.not_compared]
    shown = [
        text
        for name, text in shown_by_name.items()
        if not any(re.fullmatch(pattern, name, re.S) for pattern in patterns)
    ]
    if not shown:
        return []
    way_out = "If that is right, list them under `not-compared` in isbdm-lint.toml"
    return [f"{reason}, so they are not compared: {listed(shown, most=most)}. {way_out}"]
