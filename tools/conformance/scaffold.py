"""The small site in which pages are built, and the linter's verdict on them."""

import contextlib
import io
import json
import tempfile
from collections import defaultdict
from pathlib import Path

import isbdm_lint
from isbdm_lint.reading.needs import STOPS
from tools.bundles import read_bundle
from tools.conformance.planting import Files
from tools.conformance.verdicts import FOLDER, Base, lay_out

Errors = set[tuple[str, str]]
"""Rules, with their messages."""

SHARED = {
    "docusaurus.config.js": """export default {
  title: 'Maps', url: 'https://example.org', baseUrl: '/ISBDM/', trailingSlash: false, onBrokenLinks: 'warn',
  presets: [['classic', {docs: {sidebarPath: false}, blog: false}]],
};
"""
}
"""For a build that many slips share. A broken link is printed, and counted as if it had stopped the build."""

_STOPPING = ("mdx-syntax", "undefined-name", "config-syntax", "unknown-id")
# These also report what builds and is wrong all the same.
_EITHER = ("broken-link", "component-props", "front-matter-syntax", "front-matter-schema", "duplicate-route")


def read_scaffold(version: str) -> tuple[Files, list[Files]]:
    """Return the site, and apart from it the groups of sample files."""
    files = read_bundle(Path(__file__).parents[2] / "tests/conformance/slips.txt")
    samples: dict[str, Files] = defaultdict(dict)
    for name in [name for name in files if name.startswith("samples/")]:
        samples[name.split("/")[1]][name.split("/")[2]] = files.pop(name)
    package = json.dumps({"dependencies": {"@docusaurus/core": version}})
    return files | {"package.json": package}, list(samples.values())


def in_folders(pages: Files) -> dict[str, Files]:
    """Give each page a folder of its own, by which a failed build names it."""
    return {f"slip{number}": {"page.mdx": text} for number, text in enumerate(pages.values())}


def foretells_failure(errors: Errors) -> bool:
    return any(rule in _STOPPING or STOPS in message for rule, message in errors)


def errors_in(base: Base, groups: dict[str, Files]) -> dict[str, Errors]:
    """Run the linter, and return its errors by folder. Those outside the folders are under the empty name."""
    found: dict[str, Errors] = defaultdict(set)
    with tempfile.TemporaryDirectory() as root, contextlib.chdir(root):
        lay_out(Path(root), base, groups)
        with contextlib.redirect_stdout(io.StringIO()) as output, contextlib.redirect_stderr(io.StringIO()) as notes:
            if isbdm_lint.main(["--format", "json", "--no-cache"]) == 2:
                raise SystemExit(notes.getvalue())
    for finding in json.loads(output.getvalue())["findings"]:
        if finding["severity"] == "error" and finding["rule"] in _STOPPING + _EITHER:
            folder = FOLDER.match(finding["path"])
            found[folder[1] if folder else ""].add((finding["rule"], FOLDER.sub("", finding["message"])))
    return found
