"""Paths as pages write them, to and from the linter's own, which are relative to the site's folder."""

import os
import posixpath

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


def dotted_path(path: str, folder: str, root: str) -> str:
    """Return how to write `path` in a file of `folder`, beginning with `./` or `../`.

    `root` is the site's folder on the disk (`Files.root`): from docs that lie outside it, the way back names it.
    """
    # Without a place on the disk, any folder will do that is deep enough for each `..` to climb.
    depth = path.count("..") + folder.count("..")
    site_folder = "/" + os.path.abspath(root).replace(os.sep, "/").lstrip("/") if root else "/site" * depth + "/"
    relative = posixpath.relpath(posixpath.join(site_folder, path), posixpath.join(site_folder, folder))
    return relative if relative.split("/")[0] == ".." else f"./{relative}"
