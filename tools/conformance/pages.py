"""Single pages: what the compiler makes of them, and what the linter does."""

import json
import re
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from isbdm_lint.files.encoding import decode
from isbdm_lint.loading.jobs import BodyJob, HeadJob
from isbdm_lint.reading.dialect import COMPONENTS
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.settings.model import Address, Settings

_TIMESTAMP = re.compile(r"(\d{4}-\d\d-\d\d)T00:00:00\.000Z")


def compile_pages(installation: Path, pages: list[tuple[str, str]]) -> list[dict[str, Any]]:
    request = json.dumps([{"name": name, "text": text} for name, text in pages])
    with tempfile.TemporaryDirectory() as scratch:
        output = Path(scratch, "verdicts.json")
        command = ["node", str(Path(__file__).with_name("compile.cjs")), str(output)]
        subprocess.run(command, cwd=installation, input=request, text=True, check=True, stdout=subprocess.DEVNULL)
        # The linter keeps a date as the text that it was written as.
        results: list[dict[str, Any]] = json.loads(_TIMESTAMP.sub(r"\1", output.read_text(encoding="utf-8")))
    return [result | {"links": _internal(result["links"])} if "links" in result else result for result in results]


def _internal(links: list[str]) -> list[str]:
    return sorted(link for link in links if not re.match(r"(?i)https?:|mailto:", link))


def read_page(name: str, source: str, version: str, schema: bool = True) -> dict[str, Any]:
    """Return the linter's reading of a page, in the form of `compile_pages`."""
    settings = Settings(site=Address(docusaurus_version=version), components={"InLink": COMPONENTS["InLink"]})
    text = decode(source.encode())[0]
    start = find_fences(text).body
    result = HeadJob(text[:start], "page", "en", ("front-matter-schema",) * schema).run(settings)
    body = BodyJob(text, start, not name.endswith(".md")).run(settings)
    if fault := result.head.fault or next(iter(result.findings), None) or body.fault:
        return {"verdict": fault.rule, "reason": fault.message}
    return {
        "verdict": "compiles",
        "anchors": [heading.anchor for heading in body.headings if heading.level > 1],
        "links": _internal([link.url for link in body.links if link.slot]),
        "data": result.head.data,
    }


def agree(theirs: dict[str, Any], ours: dict[str, Any]) -> bool:
    return {**theirs, "reason": ""} == {**ours, "reason": ""}
