"""What the protocol asks of a server, tried by a client that offers nothing and sends what it should not."""

import json
import subprocess

import pytest

from tests.server.conftest import COMMAND
from tests.support import CHILD, PAGE

SLIP = "[has bindng style](/docs/a/2)\n"
START = {"line": 0, "character": 3}
CODE_ACTIONS = {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}


class BareClient:
    def __init__(self, process, site):
        self.process = process
        self.site = site
        self.notifications = []

    def write(self, *bodies):
        """Send some messages in one piece, so that the later ones wait while the first is worked on."""
        self.process.stdin.write(b"".join(b"Content-Length: %d\r\n\r\n%s" % (len(body), body) for body in bodies))
        self.process.stdin.flush()

    def send(self, *messages):
        self.write(*(json.dumps({"jsonrpc": "2.0", **message}).encode() for message in messages))

    def read(self):
        headers = dict(line.split(b": ") for line in iter(lambda: self.process.stdout.readline().strip(), b""))
        message = json.loads(self.process.stdout.read(int(headers[b"Content-Length"])))
        if "method" in message:
            assert "id" not in message, "the client has offered to take no request"
            self.notifications.append(message)
        return message

    def answer(self):
        message = self.read()
        return self.answer() if "method" in message else message

    def ask(self, method, params=None):
        self.send({"id": 1, "method": method, "params": params})
        answer = self.answer()
        assert answer["id"] == 1
        return answer["error"]["code"] if "error" in answer else answer["result"]

    def start(self, capabilities=None, **more):
        params = {"processId": None, "rootUri": self.site.root.as_uri(), "capabilities": capabilities or {}}
        result = self.ask("initialize", params | more)
        self.send({"method": "initialized", "params": {}})
        return result

    def open(self, path, text):
        document = {"uri": (self.site.root / path).as_uri()}
        opened = document | {"languageId": "mdx", "version": 1, "text": text}
        self.send({"method": "textDocument/didOpen", "params": {"textDocument": opened}})
        return {"textDocument": document}

    def sent(self, method):
        return [message["params"] for message in self.notifications if message["method"] == method]


@pytest.fixture
def bare(site):
    with subprocess.Popen(COMMAND, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=site.root) as process:
        yield BareClient(process, site)
        process.kill()


def test_each_wrong_message_gets_its_error(bare):
    symbols = "workspace/symbol", {"query": "style"}
    bare.open(PAGE, SLIP)
    assert bare.ask(*symbols) == -32002
    assert bare.ask("initialize", {"capabilities": 1, "processId": "me"}) == -32602
    assert "hoverProvider" in bare.start()["capabilities"]
    assert bare.ask("initialize", {"capabilities": {}, "processId": None}) == -32600
    for params in (None, [], {}, {"textDocument": {"uri": "x"}, "position": {"line": -1, "character": 0}}):
        assert bare.ask("textDocument/hover", params) == -32602
    assert bare.ask("codeAction/resolve", {"title": "Not the server's", "data": 1}) == -32602
    assert bare.ask("isbdm-lint/propose", {"fix": 1}) == -32602
    for method in ("no/such", "textDocument/formatting", "textDocument/didOpen"):
        assert bare.ask(method, {}) == -32601
    for body, code in {b"{": -32700, b"\xff": -32700, b"[]": -32600, b'{"jsonrpc": "2.0"}': -32600}.items():
        bare.write(body)
        answer = bare.answer()
        assert (answer["id"], answer["error"]["code"]) == (None, code)
    bare.send({"method": "textDocument/didChange", "params": {}}, {"method": "$/unknown"})
    assert len(bare.ask(*symbols)) == 1
    assert bare.ask("shutdown") is None
    assert bare.ask(*symbols) == -32600
    bare.send({"method": "exit"})
    assert bare.process.wait() == 0
    assert not any(params["diagnostics"] for params in bare.sent("textDocument/publishDiagnostics"))
    assert not [log for log in bare.sent("window/logMessage") if "defect" in log["message"]]


def test_only_what_was_offered_is_sent(bare):
    assert bare.start({"textDocument": {"codeAction": CODE_ACTIONS}})["capabilities"]["renameProvider"] is True
    page = bare.open(PAGE, f"{SLIP}\n## Part\n\n### Detail\n")
    assert bare.ask("textDocument/hover", page | {"position": START})["contents"].startswith("has binding style\n")
    place = {"range": {"start": START, "end": START}, "context": {"diagnostics": []}}
    actions = bare.ask("textDocument/codeAction", page | place)
    assert len(actions) == 4
    for action in actions:
        assert not {"isPreferred", "data"} & action.keys()
        assert list(action["edit"]) == ["changes"]
    assert "relatedInformation" not in actions[0]["diagnostics"][0]
    outline = bare.ask("textDocument/documentSymbol", page)
    assert [(symbol["name"], symbol.get("containerName")) for symbol in outline] == [("Part", None), ("Detail", "Part")]
    first, *_ = bare.ask("textDocument/completion", page | {"position": {"line": 0, "character": 28}})["items"]
    assert isinstance(first["documentation"], str) and "insertTextFormat" not in first
    assert not bare.sent("$/progress")


def test_rename_is_refused_if_typing_has_come_meanwhile(bare):
    bare.start()
    page = bare.open(PAGE, SLIP)
    rename = page | {"position": START, "newName": "has cover", "workDoneToken": "mine"}
    change = {"textDocument": page["textDocument"] | {"version": 2}, "contentChanges": [{"text": f"A {SLIP}"}]}
    bare.send(
        {"id": 1, "method": "textDocument/rename", "params": rename},
        {"method": "textDocument/didChange", "params": change},
    )
    assert bare.answer()["error"]["code"] == -32801
    assert "page.mdx was edited meanwhile" in bare.sent("window/showMessage")[-1]["message"]
    steps = [params["value"]["kind"] for params in bare.sent("$/progress")]
    assert (steps[0], steps[-1]) == ("begin", "end")
    assert (bare.site.root / CHILD).as_uri() in bare.ask("textDocument/rename", rename)["changes"]


def test_setting_names_the_sites_to_show(bare):
    files = bare.site.snapshot()
    top = bare.site.root.parent / "all"
    for name in ("one", "two"):
        type(bare.site)(top / name).write(files)
    bare.start(rootUri=top.as_uri(), initializationOptions={"sites": ["two", "three"]})
    (found,) = bare.ask("workspace/symbol", {"query": "style"})
    assert found["location"]["uri"] == (top / "two" / CHILD).as_uri()
    assert "`three`" in bare.sent("window/showMessage")[0]["message"]


def test_spelling_waits_for_a_pause_and_keeps_its_places_meanwhile(bare):
    def misspelt_lines():
        while (message := bare.read()).get("method") != "textDocument/publishDiagnostics":
            pass
        return [found["range"]["start"]["line"] for found in message["params"]["diagnostics"]]

    bare.site.append(CHILD, "\n[Gone](/docs/gone)\n")  # Its finding shows that the whole site has been checked.
    bare.start()
    page = bare.open(PAGE, "A manifestaton.\n")
    while len({params["uri"] for params in bare.sent("textDocument/publishDiagnostics")}) < 2:
        bare.read()
    bare.ask("no/such")
    change = {"textDocument": page["textDocument"] | {"version": 2}}
    change["contentChanges"] = [{"text": "We recieve it.\n\nA manifestaton.\n"}]
    bare.send({"method": "textDocument/didChange", "params": change})
    assert misspelt_lines() == [2]
    assert misspelt_lines() == [0, 2]
