"""Changes that are tried on an engine's files, and are not written."""

from collections.abc import Iterable, Mapping

from isbdm_lint.engine.engine import Engine
from isbdm_lint.files.memory import Memory


class Draft:
    def __init__(self, engine: Engine) -> None:
        self.engine = engine

    def original(self, path: str) -> bytes:
        return self.engine.files.below.read(path)

    @property
    def changed(self) -> dict[str, bytes]:
        contents = sorted(self.engine.files.contents.items())
        return {path: content for path, content in contents if content is not None and content != self.original(path)}

    def discard(self, paths: Iterable[str] | None = None) -> None:
        """Take back the changes to some files, or to all."""
        paths = list(self.engine.files.contents if paths is None else paths)
        for path in paths:
            self.engine.files.drop(path)
        self.engine.update(paths)


def engine_on(engine: Engine, changes: Mapping[str, bytes | None]) -> Engine:
    """Return another engine, on the files as they would be. None stands for a file that is gone."""
    other = Engine(Memory(changes, engine.files), engine.request, engine.cache)
    other.evidence.history = engine.evidence.history
    return other
