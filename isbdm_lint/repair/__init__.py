"""Fixes, renames and moves: planned in memory, checked, and only then written."""

JOURNAL_FILE = ".isbdm-lint-unfinished.json"
"""In the site's root, while a move is under way."""
