# An edit to one page, or its deletion, can break another. So each hook runs once, on the whole site, for
# every commit. For a site in a subfolder, name the folder: `args: [standards/isbdm]`.
- id: isbdm-lint
  name: isbdm-lint
  description: Check the whole site.
  entry: isbdm-lint --tracked
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, pre-merge-commit, pre-push, manual]
  minimum_pre_commit_version: "3.2.0"
- id: isbdm-lint-fix
  name: isbdm-lint --fix
  description: Check the whole site, and make the safe repairs.
  entry: isbdm-lint --tracked --fix
  language: python
  pass_filenames: false
  always_run: true
  stages: [pre-commit, manual]
  minimum_pre_commit_version: "3.2.0"
