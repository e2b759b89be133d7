#!/bin/sh
# Builds the VS Code extension's .vsix, and runs its tests on the linter in .venv, which tools/setup.sh installs.
set -eu
cd "$(dirname "$0")/.."
export PYTHON="$PWD/.venv/bin/python"

if ! node -e 'process.exit(parseInt(process.versions.node) < 20 ? 1 : 0)' 2>/dev/null || ! command -v npm >/dev/null; then
  echo "Building and testing the extension needs Node.js 20 or later, and npm, on the PATH." >&2
  exit 1
fi

cd editors/vscode
npm run --silent vsix
npm test --silent
