"""What can be read of YAML that the site refuses: a page with a slip, an old revision, or a line being typed."""

import re

from isbdm_lint.errors import LimitError, ReadError
from isbdm_lint.reading import yaml_values
from isbdm_lint.reading.page import KeyPlace, Slot
from isbdm_lint.reading.yaml_values import YamlDocument

# A tab may be all that is wrong with a top-level key.
_TOP_LEVEL_KEY = re.compile(r"""^(?P<tabs>\t*)(?=[\w"'])""", re.M)
_MOST_KEYS = 500
_MOST_FAULTY_LINES = 5


def load_readable_part(text: str, base: int = 0, is_1_2: bool = True) -> YamlDocument:
    """Read a mapping as `yaml_values.load` does, but leave out the lines that are at fault. It never raises.

    Each top-level key is read on its own, so that a fault under one costs nothing of the others.
    """
    try:
        return yaml_values.load_mapping(text, base, is_1_2)
    except ReadError:
        pass
    whole = YamlDocument(value={})
    keys = list(_TOP_LEVEL_KEY.finditer(text))
    ends = [key.start() for key in keys[1:]] + [len(text)]
    for key, end in zip(keys[:_MOST_KEYS], ends, strict=False):
        part = _read_one_key(text[key.end() : end], base + key.end(), is_1_2)
        if key["tabs"] and not whole.value.keys().isdisjoint(part.value):
            continue  # A key at the margin has the better claim.
        whole.value |= part.value
        whole.entries |= part.entries
    return whole


def _read_one_key(text: str, base: int, is_1_2: bool) -> YamlDocument:
    """Read a key with its value, blanking each faulty line below the first so that the others keep their places."""
    for _ in range(_MOST_FAULTY_LINES):
        try:
            return yaml_values.load_mapping(text, base, is_1_2)
        except LimitError:
            break
        except ReadError as error:
            start = text.rfind("\n", 0, error.span[0] - base) + 1
        if start == 0:
            break
        line = text[start:].partition("\n")[0]
        text = text[:start] + " " * len(line) + text[start + len(line) :]
    return _read_as_typed(text.partition("\n")[0], base, is_1_2)


def _read_as_typed(line: str, base: int, is_1_2: bool) -> YamlDocument:
    """Take what follows a line's first colon for its value, as in `id:1025` or `title: Note: general`."""
    key, colon, rest = line.partition(":")
    if not colon:
        return YamlDocument(value={})
    try:
        value = yaml_values.load(rest, 0, is_1_2).value
    except ReadError:
        value = None
    if value is None or isinstance(value, dict):
        value = rest.strip().strip("'\" ")
    name = key.rstrip()
    slot = Slot(base + len(line) - len(rest.lstrip()), base + len(line))
    return YamlDocument(value={name: value}, entries={name: KeyPlace(base, base + len(name), slot)})
