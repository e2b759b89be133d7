"""Paths as pages write them, to and from the linter's own, which are relative to the site's folder."""

import os
import posixpath
import re

from isbdm_lint.files.source import Files, relative_path

SITE_ALIAS = "@site/"
"""What Docusaurus lets a path begin with, for the site's folder."""


def written_path(written: str, folder: str) -> str:
    """Return the file that a path names when it is written in `folder`: `@site/a.md`, `./a.md`, `../a.md` or `a.md`.

    A path that begins with `/` is read from the site's folder too. Static folders are the caller's to try.
    """
    if written.startswith((SITE_ALIAS, "/")):
        folder = "."
        written = written.partition("/")[2]
    return posixpath.normpath(f"{folder or '.'}/{written}")


def file_named_in(files: Files, holder: str, written: str) -> str:
    """Return the file that the bundler takes a path in the file `holder` for.

    It follows symbolic links first, so a relative path is read from the folder where `holder` really is.
    """
    plain = written_path(written, posixpath.dirname(holder))
    if written.startswith((SITE_ALIAS, "/")) or not files.root:
        return plain
    real_holder = relative_path(files.real(holder), files.real("."))
    if real_holder == holder:
        return plain
    real = written_path(written, posixpath.dirname(real_holder))
    # Within a linked folder both are one file, which the site knows by its plain path.
    return plain if files.real(plain) == files.real(real) else real


def request_of(source: str) -> str:
    """Return an import's file: without the loaders before it, as in `!!raw-loader!./a.js`, and the query after it."""
    return re.sub(r"^.*!|\?.*", "", source)


def dotted_path(path: str, folder: str, root: str) -> str:
    """Return how to write `path` in a file of `folder`, beginning with `./` or `../`.

    `root` is the site's folder on the disk (`Files.root`): from docs that lie outside it, the way back names it.
    """
    # Without a place on the disk, any folder will do that is deep enough for each `..` to climb.
    depth = path.count("..") + folder.count("..")
    site_folder = "/" + os.path.abspath(root).replace(os.sep, "/").lstrip("/") if root else "/site" * depth + "/"
    relative = posixpath.relpath(posixpath.join(site_folder, path), posixpath.join(site_folder, folder))
    return relative if relative.split("/")[0] == ".." else f"./{relative}"
