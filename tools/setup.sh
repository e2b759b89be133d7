#!/bin/sh
# Installs the linter into .venv, with the extras that are named. Run from the top of the repository.
set -eu
[ -x .venv/bin/python ] || "${PYTHON:-python3}" -m venv .venv
.venv/bin/python -m pip install --quiet --disable-pip-version-check --editable ".${1:+[$1]}"
# Where Python is told not to write bytecode, each run would compile the linter anew.
.venv/bin/python -m compileall -q isbdm_lint checks
