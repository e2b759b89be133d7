"""The rules. The engine imports every module here; see docs/architecture.md."""
