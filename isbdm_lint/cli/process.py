"""The `isbdm-lint` command: what is right for a process of its own, but not for a caller of `main`."""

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
    # A spawned worker would otherwise import from the current folder, which is the site's.
    os.environ["PYTHONSAFEPATH"] = "1"
    try:
        if "--lsp" not in sys.argv:
            # Nearly all that one run allocates lives until its end, so collecting often is wasted time.
            gc.set_threshold(200_000)
            # A worker waits for the thread that feeds it, so that thread must not wait long for its turn.
            sys.setswitchinterval(0.0002)
            workers.start_early_worker()
        from isbdm_lint.cli.main import main

        status = main()
    except KeyboardInterrupt:
        status = 130
    workers.reap_workers()
    gc.freeze()
    sys.exit(status)
