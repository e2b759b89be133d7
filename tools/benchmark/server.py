"""Measure the language server beside `rumdl server`: from a keystroke to that page's findings, and its memory."""

import contextlib
import json
import subprocess
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from tools.benchmark.copies import typical_element
from tools.benchmark.measuring import Command

_BETWEEN_KEYS = 0.05
_MOST_TIMES_RUMDL = 3
_MOST_TIMES_TENFOLD = 2
EDITS: dict[str, Callable[[str, int], str]] = {
    "in the body": lambda text, n: f"{text}\nSentence {n}.\n",
    "in a new word": lambda text, n: f"{text}\nRecord the {_made_up_word(n)}.\n",
    "in a link": lambda text, n: f'{text}\n<InLink href="/docs/page{n}">A page</InLink>\n',
    "in a definition": lambda text, n: text.replace("  definition: ", f"  definition: Word{n} ", 1),
    "in a title": lambda text, n: text.replace("\ntitle: ", f"\ntitle: word{n} ", 1),
    "in a half-typed tag": lambda text, n: f'{text}\n<InLink href="/docs/page{n}\n',
}


def _made_up_word(number: int) -> str:
    return "qua" + str(number).translate(str.maketrans("0123456789", "aeioulmnrs"))


class Client:
    """As little of an editor as it takes, so that the time is the server's."""

    def __init__(self, process: subprocess.Popen[bytes], page: Path) -> None:
        assert process.stdin and process.stdout
        self.pid = process.pid
        self.input = process.stdin
        self.output = process.stdout
        self.uri = page.as_uri()
        self.text = page.read_text(encoding="utf-8")
        self.version = 0

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.input.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.input.flush()

    def receive(self, is_awaited: Callable[[dict[str, Any]], bool]) -> None:
        """Read messages until the awaited one has come. The server's own requests get an empty answer."""
        while headers := self._read_headers():
            message = json.loads(self.output.read(int(headers[b"Content-Length"])))
            if "id" in message and "method" in message:
                self.send(id=message["id"], result=None)
            elif is_awaited(message):
                return
        raise SystemExit("A server has ended.")

    def _read_headers(self) -> dict[bytes, bytes]:
        headers = {}
        while line := self.output.readline().strip():
            name, _, value = line.partition(b": ")
            headers[name] = value
        return headers

    def open(self, root: Path) -> None:
        self.send(id=1, method="initialize", params={"processId": None, "rootUri": root.as_uri(), "capabilities": {}})
        self.receive(lambda message: message.get("id") == 1)
        self.send(method="initialized", params={})
        document = {"uri": self.uri, "languageId": "markdown", "version": 0, "text": self.text}
        self.send(method="textDocument/didOpen", params={"textDocument": document})
        self.type("in the body")
        self.settle()

    def type(self, edit: str) -> float:
        """Return the seconds until the findings of the new text have come."""
        self.version += 1
        document = {"uri": self.uri, "version": self.version}
        change = {"textDocument": document, "contentChanges": [{"text": EDITS[edit](self.text, self.version)}]}
        start = time.perf_counter()
        self.send(method="textDocument/didChange", params=change)
        self.receive(lambda message: document.items() <= message.get("params", {}).items())
        return time.perf_counter() - start

    def settle(self) -> None:
        """Wait until the server rests. The requests make it send all that it has to, which a full pipe would stop."""
        used = None
        while used != self._processor_time():
            used = self._processor_time()
            self.send(id=2, method="benchmark/nothing", params={})
            self.receive(lambda message: message.get("id") == 2)
            time.sleep(0.3)

    def _processor_time(self) -> list[str]:
        return Path(f"/proc/{self.pid}/stat").read_text().rpartition(")")[2].split()[11:13]

    def megabytes(self) -> float:
        return int(Path(f"/proc/{self.pid}/status").read_text().partition("VmRSS:")[2].split()[0]) * 1024 / 1e6


@contextlib.contextmanager
def _editing(command: Command, root: Path, page: str) -> Iterator[Client]:
    pipe = subprocess.PIPE
    with subprocess.Popen(command, cwd=root, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as process:
        try:
            client = Client(process, root / page)
            client.open(root)
            yield client
        finally:
            process.kill()


def measure_keystrokes(scripts: Path, site: Path, large: Path, runs: int) -> bool:
    """Print the table, and return whether the targets are met."""
    page = typical_element(site)
    linter: Command = [scripts / "isbdm-lint", "--lsp"]
    is_met = True
    with (
        _editing([scripts / "rumdl", "server"], site, page) as rumdl,
        _editing(linter, site, page) as ours,
        _editing(linter, large, page) as tenfold,
    ):
        print(f"Median milliseconds (and ninth decile) from a keystroke in {page} to its findings")
        print("| Keystroke | rumdl server | isbdm-lint | × rumdl | Ten times the pages | × our own | Targets |")
        print("|---" * 7 + "|")
        for edit in EDITS:
            times = defaultdict(list)
            for client in (rumdl, ours, tenfold) * 2:
                for _ in range(runs):
                    times[client].append(client.type(edit) * 1000)
                    time.sleep(_BETWEEN_KEYS)
                client.settle()
            a, b, c = (f"{median(own):.1f} ({quantiles(own, n=10)[-1]:.0f})" for own in times.values())
            theirs, small, big = map(median, times.values())
            is_quick = small <= _MOST_TIMES_RUMDL * theirs and big <= _MOST_TIMES_TENFOLD * small
            verdict = f"{_MOST_TIMES_RUMDL} × and {_MOST_TIMES_TENFOLD} ×, {'met' if is_quick else 'MISSED'}"
            print(f"| {edit} | {a} | {b} | {small / theirs:.1f} | {c} | {big / small:.1f} | {verdict} |")
            is_met = is_met and is_quick
    return _measure_memory(linter, site, page) and is_met


def keystroke_milliseconds(command: Command, root: Path, page: str, runs: int) -> dict[str, float]:
    """Return the median time from a keystroke in a page to its findings, for each kind of edit."""
    medians = {}
    with _editing(command, root, page) as client:
        for edit in EDITS:
            times = []
            for _ in range(2 * runs):
                times.append(client.type(edit) * 1000)
                time.sleep(_BETWEEN_KEYS)
            client.settle()
            medians[edit] = median(times)
    return medians


def _measure_memory(linter: Command, site: Path, page: str) -> bool:
    """Print the server's size during many edits, and return whether it is small and stops growing."""
    with _editing(linter, site, page) as client:
        sizes = {0: client.megabytes()}
        for count in range(1, 2001):
            client.type(list(EDITS)[count // 10 % len(EDITS)])
            if count % 50 == 0:
                client.settle()
            if count % 500 == 0:
                sizes[count] = client.megabytes()
    print("Resident memory:", ", ".join(f"{size:.1f} MB after {count} edits" for count, size in sizes.items()))
    return sizes[1000] < 150 and sizes[2000] < 1.02 * sizes[1000]
