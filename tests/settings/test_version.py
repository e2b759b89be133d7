import json
import tomllib

import pytest

from isbdm_lint.reading.docusaurus_versions import NEWEST
from tests.support import PAGE, Project, base_files

INSTALLED = "node_modules/@docusaurus/core/package.json"
WANTED = json.dumps({"dependencies": {"@docusaurus/core": "^3.4.0"}})
LOCKS = {
    "pnpm-lock.yaml": "packages:\n\n  '@docusaurus/core@3.7.0': {}\n  '@docusaurus/core@2.4.3(a@1)': {}\n",
    "package-lock.json": json.dumps({"packages": {"node_modules/@docusaurus/core": {"version": "3.7.0"}}}, indent=2),
    "yarn.lock": '"@docusaurus/core@3.5.0", "@docusaurus/core@^3.4.0":\r\n  version "3.7.0"\r\n',
    "bun.lock": '"@docusaurus/core": ["@docusaurus/core@3.7.0", "", {}]',
}


@pytest.fixture
def top(tmp_path):
    Project(tmp_path / "top/standards/one").write(base_files())
    return Project(tmp_path / "top").write({".git/HEAD": ""})


def version(top):
    return tomllib.loads(top.run("standards/one", "--show-settings").out)["site"]["docusaurus-version"]


@pytest.mark.parametrize("lock", LOCKS)
def test_a_setting_then_the_installation_then_the_lock_then_the_range(top, lock):
    seen = [version(top)]
    seen.append(version(top.write({"package.json": WANTED})))
    seen.append(version(top.write({lock: LOCKS[lock]})))
    seen.append(version(top.write({INSTALLED: '{"version": "3.8.1"}'})))
    seen.append(version(top.write({"standards/one/isbdm-lint.toml": "site.docusaurus-version = '3.9'"})))
    assert seen == [NEWEST, "3.4.0", "3.7.0", "3.8.1", "3.9"]


def test_nothing_above_the_repository_counts(top, tmp_path):
    Project(tmp_path).write({"package.json": WANTED})
    assert version(top) == NEWEST


@pytest.mark.parametrize(("number", "rules"), [("3.8.1", []), ("3.10.0", ["mdx-syntax"])])
def test_the_v4_flag_ends_html_comments_only_from_3_10(site, number, rules):
    site.configure(f"site.docusaurus-version = '{number}'").append(PAGE, "\n<!-- Check this. -->\n")
    site.edit("docusaurus.config.js", "presets:", "future: {v4: true}, presets:")
    assert [rule for rule, _ in site.found()] == rules


@pytest.mark.parametrize(("number", "broken"), [("3.8.1", [2]), ("3.9.0", [1])])
def test_file_links_follow_the_version(site, number, broken):
    links = "[a](page.mdx#first-steps)\n[b](@site/docs/page.mdx)\n"
    site.configure(f"site.docusaurus-version = '{number}'").write({"docs/b/page.mdx": links})
    assert [finding["line"] for finding in site.findings()] == broken
