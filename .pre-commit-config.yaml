# For work on the linter itself. The tools come from .venv, which `sh tools/setup.sh dev` makes.
repos:
  - repo: local
    hooks:
      - id: ruff-check
        name: ruff check
        entry: .venv/bin/ruff check --fix
        language: system
        types: [python]
      - id: ruff-format
        name: ruff format
        entry: .venv/bin/ruff format
        language: system
        types: [python]
      - id: mypy
        name: mypy
        entry: .venv/bin/mypy
        language: system
        types: [python]
        pass_filenames: false
      - id: isbdm-lint
        name: isbdm-lint on the example site
        entry: .venv/bin/isbdm-lint example
        language: system
        pass_filenames: false
        always_run: true
