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
    description: The commit, branch or tag against which changes are listed and URIs must be stable, by default where the pull request starts. Empty turns that off.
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
        PULL_BASE: ${{ github.event.pull_request.base.sha }}
        PULL_HEAD: ${{ github.event.pull_request.head.sha }}
      # The linter never fetches, so this step gets what a checkout lacks. Where it cannot, the linter says what to do.
      run: |
        in_site() { git -C "$SITE" "$@"; }
        commit_of() { in_site rev-parse --verify --quiet --end-of-options "$1^{commit}"; }
        has() { commit_of "$1" >/dev/null; }
        fetch() { in_site fetch --quiet --no-tags --recurse-submodules=no "$@" 2>>"$RUNNER_TEMP/fetch.log"; }
        fetch_one() { fetch --end-of-options origin "$1"; }

        # A checkout has one commit by default, and no other branch or tag.
        find_since() {
          local branch=${SINCE#refs/heads/} tag=${SINCE#refs/tags/}
          branch=${branch#origin/}
          if has "$SINCE"; then
            case $(in_site rev-parse --verify --quiet --symbolic-full-name --end-of-options "$SINCE") in
              refs/heads/* | refs/remotes/*) from_parting=true ;;
            esac
          elif fetch_one "refs/tags/$tag:refs/tags/$tag"; then
            :
          elif has "origin/$branch" || fetch_one "refs/heads/$branch:refs/remotes/origin/$branch"; then
            SINCE=origin/$branch
            from_parting=true
          else
            fetch_one "$SINCE" || cat "$RUNNER_TEMP/fetch.log" >&2
          fi
        }

        # A sparse checkout has no blobs but its own files'. The linter reads the history of pages and concept files,
        # and the pages, settings and data of the earlier revision.
        fetch_blobs() {
          local pages=(':/*.md' ':/*.mdx') others=(':/*.'{js,jsx,mjs,cjs,ts,tsx,mts,cts,json,yml,yaml,toml,csv})
          {
            in_site log --raw --root --no-renames --no-abbrev --format= HEAD -- "${pages[@]}" '*.csv'
            if [ -n "$earlier" ]; then
              in_site diff-tree -r --no-abbrev "$(in_site hash-object -t tree --stdin </dev/null)" "$earlier" -- \
                . "${pages[@]}" "${others[@]}"
            fi
          } | awk '$2 ~ /^1[02]0/ && !seen[$4]++ { print $4 }' >"$RUNNER_TEMP/blobs"
          if [ -s "$RUNNER_TEMP/blobs" ]; then
            in_site -c fetch.negotiationAlgorithm=noop fetch --quiet --no-tags --recurse-submodules=no \
              --no-write-fetch-head --filter=blob:none --stdin origin <"$RUNNER_TEMP/blobs"
          fi
        }

        options=()
        earlier=
        from_parting=false
        if [ -n "$SINCE" ] && [ "$SINCE" = "$PULL_BASE" ]; then
          # The event's base can lag behind the commit that GitHub has merged the branch into, or be ahead of the branch.
          read -r first second < <(in_site cat-file commit HEAD | sed -n '/^$/,$d; s/^parent //p' | xargs) || true
          if [ -n "$second" ] && [ "$second" = "$PULL_HEAD" ]; then SINCE=$first; else SINCE=$SINCE...; fi
        fi
        if [ -n "$SINCE" ]; then
          range=
          if [[ $SINCE == *...* ]]; then
            range=...${SINCE#*...}
            SINCE=${SINCE%%...*}
            from_parting=true
          fi
          find_since
          earlier=$(commit_of "$SINCE") || true
          if [ -n "$earlier" ] && $from_parting; then
            in_site merge-base "$earlier" HEAD >/dev/null || fetch --unshallow origin "$earlier" || true
            earlier=$(in_site merge-base "$earlier" HEAD || echo "$earlier")
          fi
          options+=("--since=$SINCE$range")
        fi
        if [ "$(in_site config --type=bool remote.origin.promisor 2>/dev/null)" = true ]; then fetch_blobs || true; fi

        if [ -n "$BUILD" ]; then options+=("--build=$BUILD"); fi
        case $STRICT in
          true | True | TRUE) options+=(--strict) ;;
          false | False | FALSE | '') ;;
          *) echo '::warning::The input `strict` is neither true nor false, so warnings do not fail the check.' ;;
        esac
        if [ "$RUNNER_OS" = Windows ]; then programs=Scripts; else programs=bin; fi
        lint() { "$RUNNER_TEMP/isbdm-lint/$programs/isbdm-lint" "${options[@]}" "$@" -- "$SITE"; }

        # The format never changes the status, so a further report can only add that it could not be written.
        write_report() {
          if [ -z "$2" ] || [ "$status" -gt 1 ]; then return; fi
          mkdir -p -- "$(dirname -- "$2")" || true
          lint "--format=$1" "--output=$2" 2>"$RUNNER_TEMP/report.log" || [ $? = 1 ] || {
            cat "$RUNNER_TEMP/report.log" >&2
            status=2
          }
        }
        status=0
        lint --format=github || status=$?
        write_report sarif "$SARIF"
        write_report html "$HTML"
        write_report markdown "$RUNNER_TEMP/summary.md"
        if [ "$status" -gt 1 ]; then
          printf 'isbdm-lint could not make its check. The log of this step says why.\n' >>"$GITHUB_STEP_SUMMARY"
        else
          cat "$RUNNER_TEMP/summary.md" >>"$GITHUB_STEP_SUMMARY"
        fi
        exit "$status"
