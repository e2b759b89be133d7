"""Whatever is typed, saved, renamed or deleted, what the editor shows is what a fresh run finds."""

import random
from types import SimpleNamespace

import pytest
from lsprotocol import types as lsp
from pygls.uris import from_fs_path

from isbdm_lint.engine.request import Request
from isbdm_lint.server import workspace as workspaces
from isbdm_lint.server.editor import Editor
from tests.server.editing import WIDE, as_command_line, command_line, crlf
from tests.support import CHILD, PAGE, Project, element, relative

LINES = [
    f"{WIDE} [has binding style](/docs/a/2) [has bindng style](/docs/a/2)",
    '<InLink href="/docs/a/1">has binding style</InLink>',
    "[Steps](/docs/page#first-steps) [Moved](/docs/b/moved) ![Plan](/img/plan.png)",
    "import Part from '@site/docs/_part.mdx';\n\n<Part />",
    "{/* isbdm-lint-disable-file broken-link */}",
    "## First steps",
    "<div>",
]
CHANGES = [
    ("title: has", "title: had"),
    ("title: ", "slug: /b/moved\ntitle: "),
    ("title: ", "draft: true\ntitle: "),
    ("id: ", "id: 7"),
    ("range: Literal", "range: Agent"),
    ("title: ", "title: ["),
    ("## ", "## New "),
    ("<div>", ""),
]
FILES = [
    {"docs/a/3.mdx": element(3, "has cover", relative("elementSuperType", 2, "has binding style"), 3)},
    {"docs/_part.mdx": "## Part\n\n[Up](./page.mdx)\n"},
    {"isbdm-lint.toml": 'ignore = ["stale-label"]\nseverity = {broken-link = "warning"}\n'},
    {"sidebars.js": "export default {main: ['page', 'a/1']};\n"},
]


class Session:
    """The server's own workspace, in this process, so that the test knows when it has no more to do."""

    def __init__(self, site, chance):
        self.site, self.chance, self.shown, self.texts = site, chance, {}, {}
        connection = SimpleNamespace(
            client_capabilities=lsp.ClientCapabilities(),
            workspace=SimpleNamespace(position_encoding=None),
            text_document_publish_diagnostics=lambda params: self.shown.update({params.uri: params.diagnostics}),
            window_log_message=lambda _: None,
            window_show_message=lambda params: pytest.fail(params.message),
        )
        self.workspace = workspaces.Workspace(Editor(connection), Request(), use_cache=False)
        self.workspace.folders = [str(site.root)]

    def show(self, path, text):
        file = str(self.site.root / path)
        self.texts = {other: own for other, own in (self.texts | {path: text}).items() if own is not None}
        if text is None:
            self.workspace.note_closing(from_fs_path(file))
        else:
            self.workspace.note_text(from_fs_path(file), 1, text)

    def text(self, path):
        return self.texts[path] if path in self.texts else self.site.read(path)

    def step(self):
        chance, site = self.chance, self.site
        pages = sorted(path for path in site.snapshot() if path.endswith(".mdx"))
        path = chance.choice(pages)
        text = self.text(path)
        text = chance.choice([f"{text}\n{chance.choice(LINES)}\n", text.replace(*chance.choice(CHANGES), 1)])
        act = chance.choice(["type"] * 5 + ["write", "close", "rename", "delete", "add", "baseline"])
        if act == "type":
            return self.show(path, crlf(text))
        self.show(path, None)
        if act == "write":
            site.write({path: text})
        elif act in ("rename", "delete") and len(pages) > 3:
            (site.root / path).unlink()
            if act == "rename":
                site.write({chance.choice(["docs/b/moved.mdx", "docs/a/4.mdx", PAGE, CHILD]): text})
        elif act == "add":
            site.write(chance.choice(FILES))
        elif act == "baseline":
            site.run("--write-baseline", "--select=broken-link")
        return self.workspace.look_soon()

    def settle(self):
        self.workspace.look_soon()
        while not self.workspace.work():
            pass


@pytest.mark.parametrize("seed", range(2))
def test_findings_equal_those_of_a_fresh_run(site, tmp_path, monkeypatch, seed):
    monkeypatch.setattr(workspaces, "_PAUSE", 0)
    monkeypatch.setattr(workspaces, "_STEP", 0)
    session, rules = Session(site, chance := random.Random(seed)), set()
    for turn in range(20):
        for _ in range(chance.randint(1, 3)):
            session.step()
            for _ in range(chance.randrange(60)):  # The next change comes in the midst of the work.
                session.workspace.work()
        session.settle()
        # Other pages do not see a half-typed one until it is saved.
        for live in session.workspace.sites.values():
            site.write({path: session.texts[path] for path in live.half_typed})
        session.settle()
        expected = command_line(Project(tmp_path / str(turn)).write(site.snapshot() | session.texts), "--no-cache")
        assert as_command_line(site, session.text, session.shown) == expected, turn
        rules |= {finding[5] for finding in expected}
    assert len(rules) > 3
