name: CI
on:
  push:
    branches: [main]
  pull_request:
permissions:
  contents: read
jobs:
  test:
    runs-on: ubuntu-latest
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
      - run: bash .ci/run
      # What an editor installs in VS Code. It stands under Artifacts on the run's page.
      - if: matrix.python == '3.11'
        uses: actions/upload-artifact@v4
        with:
          name: isbdm-lint-vsix
          path: editors/vscode/isbdm-lint.vsix
          if-no-files-found: error
  editors-machines:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [windows-latest, macos-latest]
    steps:
      # The fixtures are compared byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install --editable ".[test]"
      # The other folders' tests use symbolic links, permissions, signals or file names that Windows does not have.
      - run: python -m pytest --numprocesses auto tests/checks tests/conformance tests/rdf tests/rules tests/site tests/targets
  action:
    runs-on: ${{ matrix.system }}
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    steps:
      - uses: actions/checkout@v5
        with:
          fetch-depth: 0
          persist-credentials: false
      - uses: ./
        with:
          path: example
          html: review.html
