"""Whether a real build stops at a slip. Verdicts are kept, so that comparing again needs no build."""

import hashlib
import re
import shutil
from collections.abc import Mapping
from pathlib import Path

from isbdm_lint.reading.fences import find_fences
from tools.bundles import write_files
from tools.conformance.installations import build
from tools.conformance.pages import compile_pages
from tools.conformance.planting import Files

Base = Mapping[str, str | bytes]
FOLDER = re.compile(r"docs/(slip\d+)")
_SIGNS_OF_STAGES = {
    "compiled with errors": "compiling",
    "site generation failed": "rendering",
    "found broken": "links",
    "client-side redirections": "redirects",
    "Redirect file creation": "redirects",
}
# Docusaurus prints some of the bundler's errors without their file.
_NAMING = """import config from './docusaurus.config.js';

const name = (error) => console.log(`\\n[ERROR] In ${error.module?.resource}\\n[INFO] `);
const print = (stats) => stats.compilation.errors.forEach(name);
const naming = {apply: (compiler) => compiler.hooks.done.tap('naming', print)};
export default {...config, plugins: [() => ({name: 'naming', configureWebpack: () => ({plugins: [naming]})})]};
"""


def lay_out(root: Path, base: Base, groups: Mapping[str, Files]) -> None:
    """Write a site, with each group of files in a folder of its own. The bundler's cache stays."""
    for path in root.glob("*"):
        if not path.is_dir():
            path.unlink()
        elif path.name != "node_modules":
            shutil.rmtree(path)
    write_files(root, base)
    for folder, files in groups.items():
        write_files(root / "docs" / folder, files)


class Builder:
    """A verdict is the stage at which the build stops, or an empty text."""

    def __init__(self, installation: Path) -> None:
        self.installation = installation
        self.path = installation / "verdicts.txt"
        lines = self.path.read_text().splitlines() if self.path.exists() else []
        self.known = dict(line.split(":") for line in lines)

    def alone(self, files: Files) -> str:
        """Return the verdict on a whole site."""
        key = _digest(files)
        if key not in self.known:
            root = self.installation / "alone"
            lay_out(root, files, {})
            passes, output = build(self.installation, root)
            self.keep({key: "" if passes else _stage(output)})
        return self.known[key]

    def together(self, base: Base, groups: dict[str, Files]) -> dict[str, str]:
        """Build many at once. A failed build names folders, which are taken out until the rest pass."""
        salt = _digest(base)
        keys = {folder: salt + _digest(files) for folder, files in groups.items()}
        left = {folder: files for folder, files in groups.items() if keys[folder] not in self.known}
        stopped = self.refused_front_matter(left)
        while True:
            self.keep({keys[folder]: stage for folder, stage in stopped.items()})
            left = {folder: files for folder, files in left.items() if folder not in stopped}
            if not left:
                return {folder: self.known[key] for folder, key in keys.items()}
            print(f"Building {len(left)} folders", flush=True)
            root = self.installation / "together"
            lay_out(root, {**base, "naming.js": _NAMING}, left)
            passes, output = build(self.installation, root, "--config", "naming.js")
            if passes:
                sources = "\n".join(re.findall(r"Broken link on source page path = .*", output))
                stopped = dict.fromkeys(left, "") | dict.fromkeys(FOLDER.findall(sources), "links")
            else:
                stopped = dict.fromkeys(FOLDER.findall(_errors(output)), _stage(output))
                if not stopped:
                    raise SystemExit(output[:3000])

    def refused_front_matter(self, groups: dict[str, Files]) -> dict[str, str]:
        """A build ends at the first front matter that it refuses, so its parser and validator are asked first."""
        heads = [
            (folder, text[: find_fences(text).body])
            for folder, files in groups.items()
            for name, text in files.items()
            if name.endswith(".mdx") and text.startswith("---")
        ]
        results = compile_pages(self.installation, [("page.mdx", head) for _, head in heads]) if heads else []
        pairs = zip(heads, results, strict=True)
        return {folder: "loading" for (folder, _), result in pairs if result["verdict"].startswith("front-matter")}

    def keep(self, verdicts: dict[str, str]) -> None:
        self.known |= verdicts
        with self.path.open("a") as file:
            file.writelines(f"{key}:{verdict}\n" for key, verdict in verdicts.items())


def _errors(output: str) -> str:
    return "".join(part for part in re.split(r"(?m)^(?=\[[A-Z]+\] )", output) if part.startswith("[ERROR]"))


def _stage(output: str) -> str:
    """Return the stage at which a failed build has stopped, by what it printed."""
    for sign, stage in _SIGNS_OF_STAGES.items():
        if sign in _errors(output):
            return stage
    return "loading"


def _digest(files: Base) -> str:
    return hashlib.sha256(repr(sorted(files.items())).encode()).hexdigest()[:20]
