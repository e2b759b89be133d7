"""Bounds on one file. They keep time and memory in step with size; docs/files.md lists them for users."""

FILE_BYTES = 4 * 1024 * 1024
LINES = 200_000
PIECES = 500_000
"""Paragraphs, tags, markers and runs of text in a body, or values in front matter."""
ELEMENT_DEPTH = 1000
# These three are read by recursion, so they stay well inside Python's stack.
CONTAINER_DEPTH = 100
SCRIPT_DEPTH = 100
YAML_DEPTH = 100
YAML_ALIAS_VALUES = 100_000
