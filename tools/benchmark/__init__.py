"""Time and memory, measured on whole processes. docs/performance.md has the method and the figures."""
