"""A site as the linter reads it, for the commands that compare or copy one."""

from pathlib import Path

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.disk import Disk
from isbdm_lint.site.model import Site


def load_site(root: Path) -> Site:
    return Engine(Disk(str(root))).site
