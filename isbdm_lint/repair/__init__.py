"""Fixes, renames and moves: planned in memory, checked, and only then written."""
