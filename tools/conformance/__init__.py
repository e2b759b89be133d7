"""Comparing the linter with the real Docusaurus. docs/conformance.md has the method."""
