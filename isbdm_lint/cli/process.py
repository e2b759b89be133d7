"""The `isbdm-lint` command: what is right for a process of its own, but not for a caller of `main`."""

import contextlib
import gc
import os
import sys

from isbdm_lint.loading import workers


def run() -> None:
    """Run the command line, and end the process with its status."""
    # With `>&-` there is no such stream.
    sys.stdout = sys.stdout or open(os.devnull, "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    if os.name == "posix" and sys.getfilesystemencoding() != "utf-8" and not sys.flags.utf8_mode:
        # File names must be read as UTF-8, as Node.js reads them. The console keeps its own encoding.
        os.environ.setdefault("PYTHONIOENCODING", sys.stdout.encoding)
        os.execv(sys.executable, [sys.executable, "-P", "-X", "utf8", "-m", "isbdm_lint", *sys.argv[1:]])
    is_server = "--lsp" in sys.argv or "--stdio" in sys.argv
    try:
        if not is_server:
            _prepare_for_one_run()
        from isbdm_lint.cli.main import main

        status = main()
    except KeyboardInterrupt:
        status = 130
    workers.reap_workers()
    if is_server:
        sys.exit(status)
    for stream in (sys.stdout, sys.stderr):
        with contextlib.suppress(OSError):
            stream.flush()
    # All is written. Freeing each object, as Python would now, takes a twentieth of the run.
    os._exit(status)


def _prepare_for_one_run() -> None:
    # Nearly all that one run allocates lives until its end, so collecting often is wasted time.
    gc.set_threshold(200_000)
    # A worker waits for the thread that feeds it, so that thread must not wait long for its turn.
    sys.setswitchinterval(0.0002)
    _import_msgspec_quickly()
    workers.start_early_worker()


def _import_msgspec_quickly() -> None:
    """Hide typing_extensions from msgspec, which needs it only on older Pythons. It takes a fifteenth of a run."""
    if "typing_extensions" in sys.modules:
        return
    sys.modules["typing_extensions"] = None  # type: ignore[assignment]
    try:
        import msgspec  # noqa: F401
    finally:
        del sys.modules["typing_extensions"]
