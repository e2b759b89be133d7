name: isbdm-lint
description: Check the pages of an ISBDM-style Docusaurus site, annotate the pull request and write a summary.
branding:
  icon: book-open
  color: green
inputs:
  path:
    description: The site's folder in the repository.
    default: "."
  since:
    description: The commit, branch or tag against which changes are listed and URIs must be stable. Empty turns that off.
    default: ${{ github.event.pull_request.base.sha || github.event.merge_group.base_sha }}
  build:
    description: A folder that `docusaurus build` wrote, to compare its RDF with the front matter.
    default: ""
  strict:
    description: Whether warnings fail the check too.
    default: "false"
  sarif:
    description: A file to write a SARIF report to.
    default: ""
  html:
    description: A file to write the reviewers' page to.
    default: ""
  python-version:
    description: The Python that runs the linter, 3.11 or later.
    default: "3.12"
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false
    - name: Install isbdm-lint
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      # -I keeps the pull request's own files off Python's import path.
      run: |
        "$PYTHON" -I -m venv --without-pip "$RUNNER_TEMP/isbdm-lint"
        "$PYTHON" -I -m pip --python "$RUNNER_TEMP/isbdm-lint" install --quiet --disable-pip-version-check "$GITHUB_ACTION_PATH"
    - name: Check the site
      shell: bash
      env:
        SITE: ${{ inputs.path }}
        SINCE: ${{ inputs.since }}
        BUILD: ${{ inputs.build }}
        STRICT: ${{ inputs.strict }}
        SARIF: ${{ inputs.sarif }}
        HTML: ${{ inputs.html }}
      run: |
        if [ "$RUNNER_OS" = Windows ]; then programs=Scripts; else programs=bin; fi
        has() { git -C "$SITE" rev-parse --verify --quiet --end-of-options "$1^{commit}" >/dev/null; }
        fetch() { git -C "$SITE" fetch --quiet --no-tags --end-of-options origin "$1" 2>>"$RUNNER_TEMP/fetch.log"; }

        options=()
        if [ -n "$SINCE" ]; then
          # A checkout has one commit by default, and no other branch or tag. If none of this finds the revision,
          # the linter says what to do.
          branch=${SINCE#refs/heads/}; branch=${branch#origin/}; tag=${SINCE#refs/tags/}
          if has "$SINCE" || fetch "refs/tags/$tag:refs/tags/$tag"; then
            :
          elif has "origin/$branch" || fetch "refs/heads/$branch:refs/remotes/origin/$branch"; then
            SINCE=origin/$branch
          else
            fetch "$SINCE" || cat "$RUNNER_TEMP/fetch.log" >&2
          fi
          options+=("--since=$SINCE")
        fi
        if [ -n "$BUILD" ]; then options+=("--build=$BUILD"); fi
        if [ "$STRICT" = true ]; then options+=(--strict); fi
        lint() { "$RUNNER_TEMP/isbdm-lint/$programs/isbdm-lint" "${options[@]}" "$@" -- "$SITE"; }

        status=0
        lint --format=github || status=$?
        # The format never changes the status, so the other reports have nothing to add to it.
        lint --format=markdown >>"$GITHUB_STEP_SUMMARY" 2>/dev/null || true
        if [ "$status" -gt 1 ]; then
          printf '\nisbdm-lint could not make its check. The log of this step says why.\n' >>"$GITHUB_STEP_SUMMARY"
        else
          if [ -n "$SARIF" ]; then lint --format=sarif "--output=$SARIF" || [ $? = 1 ] || status=2; fi
          if [ -n "$HTML" ]; then lint --format=html "--output=$HTML" || [ $? = 1 ] || status=2; fi
        fi
        exit "$status"
