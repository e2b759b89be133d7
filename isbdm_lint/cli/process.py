"""The `isbdm-lint` command: what is right for a process of its own, but not for a caller of `main`."""

import contextlib
import gc
import os
import sys
from importlib import import_module

from isbdm_lint.loading import head_start


def run() -> None:
    # With `>&-` there is no such stream.
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    if os.name == "posix" and sys.getfilesystemencoding() != "utf-8" and not sys.flags.utf8_mode:
        # File names must be read as UTF-8, as Node.js reads them. The console keeps its own encoding.
        os.environ.setdefault("PYTHONIOENCODING", sys.stdout.encoding)
        os.execv(sys.executable, [sys.executable, "-P", "-X", "utf8", "-m", "isbdm_lint", *sys.argv[1:]])
    # A spawned worker would otherwise import from the current folder, which is the site's.
    os.environ["PYTHONSAFEPATH"] = "1"
    # Nearly all that a run allocates lives until its end, so collecting often is wasted time.
    gc.set_threshold(200_000)
    try:
        _import_msgspec_lightly()
        head_start.start()
        from isbdm_lint.cli.main import main

        status = main()
    except KeyboardInterrupt:
        status = 130
    head_start.dismiss()
    if "multiprocessing" in sys.modules:
        gc.freeze()
        sys.exit(status)  # It has semaphores to release.
    # Everything is written and closed. Taking the interpreter apart would only add to the wait.
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    os._exit(status)


def _import_msgspec_lightly() -> None:
    """msgspec prefers typing_extensions where it is installed, but on Python 3.11 it needs only `typing`.

    That module and those it imports take a fifteenth of a cached run.
    """
    if "typing_extensions" not in sys.modules:
        sys.modules["typing_extensions"] = None  # type: ignore[assignment]
        try:
            with contextlib.suppress(ImportError):
                import_module("msgspec")
        finally:
            del sys.modules["typing_extensions"]
