"""The site as it would be after some changes, which are not written."""

from collections.abc import Mapping

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.memory import Memory


def trial_engine(engine: Engine, changes: Mapping[str, bytes | None]) -> Engine:
    """Return another engine, on the files as they would be. None stands for a file that is gone."""
    other = Engine(Memory(changes, engine.files), engine.request, engine.cache)
    other.evidence.history = engine.evidence.history
    return other
