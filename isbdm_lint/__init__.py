"""A linter for the Docusaurus sources of IFLA's ISBDM standard.

The public Python API is `main` and `__version__`. Every module of the package is internal.
"""

from collections.abc import Sequence

from isbdm_lint.version import __version__

__all__ = ["__version__", "main"]


def main(argv: Sequence[str] | None = None) -> int:
    """Run the linter with command-line arguments, and return its exit status."""
    from isbdm_lint.cli import main as cli

    return cli.main(argv)
