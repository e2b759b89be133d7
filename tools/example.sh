#!/bin/sh
# Installs the linter and runs it on the example site. Arguments go to the linter.
set -eu
cd "$(dirname "$0")/.."
sh tools/setup.sh
exec .venv/bin/isbdm-lint example "$@"
