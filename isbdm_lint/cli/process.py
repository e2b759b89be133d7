"""The `isbdm-lint` command: what is right for a process of its own, but not for a caller of `main`."""

import gc
import os
import sys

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
    try:
        if "--lsp" not in sys.argv:
            # Nearly all that one run allocates lives until its end, so collecting often is wasted time.
            gc.set_threshold(200_000)
            head_start.start()
        from isbdm_lint.cli.main import main

        status = main()
    except KeyboardInterrupt:
        status = 130
    head_start.dismiss()
    gc.freeze()
    sys.exit(status)
