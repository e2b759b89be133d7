"""Time, memory and a keystroke on a site with five locales and three releases, against the site alone."""

import random
import shutil
from collections import defaultdict
from pathlib import Path
from statistics import median

from tools.benchmark.copies import commit_all, copy_site, typical_element
from tools.benchmark.measuring import Command, megabytes, seconds
from tools.benchmark.scaling import with_titles_prefixed
from tools.benchmark.server import keystroke_milliseconds
from tools.bundles import write_files
from tools.sites import load_site

_COPIED_LOCALES = ["de", "es"]
_TRANSLATED_LOCALES = ["fr", "it"]
_RELEASES = ["1.0", "2.0", "3.0"]
_EDITS_BETWEEN_RELEASES = 10
_MOST_TIMES_A_KEYSTROKE = 2


def prepare_editions(scratch: Path, source: Path | None) -> tuple[Path, Path]:
    """Return a copy of the site, and one with four more locales and three releases. Both are under git."""
    site = copy_site(source, scratch / "site")
    large = Path(shutil.copytree(site, scratch / "editions"))
    commit_all(site)
    commit_all(large)
    folders = {locale: _translations(large, locale) / "current" for locale in _COPIED_LOCALES + _TRANSLATED_LOCALES}
    for locale, folder in folders.items():
        shutil.copytree(site / "docs", folder)
        if locale in _TRANSLATED_LOCALES:
            write_files(folder, with_titles_prefixed(site, locale.title()))
    (large / "isbdm-lint.toml").write_text(f"[site]\nlocales = {['en', *folders]}\n")
    commit_all(large)
    chance = random.Random(0)
    originals = [page.path for page in load_site(site).pages.values() if page.kind == "element"]
    for count, release in enumerate(_RELEASES, 1):
        shutil.copytree(large / "docs", large / f"versioned_docs/version-{release}")
        for locale, folder in folders.items():
            shutil.copytree(folder, _translations(large, locale) / f"version-{release}")
        (large / "versions.json").write_text(str(_RELEASES[:count][::-1]).replace("'", '"'))
        commit_all(large)
        for path in chance.sample(originals, _EDITS_BETWEEN_RELEASES):
            (large / path).write_bytes((large / path).read_bytes() + b"\nA sentence for the next release.\n")
        commit_all(large)
    return site, large


def _translations(root: Path, locale: str) -> Path:
    return root / "i18n" / locale / "docusaurus-plugin-content-docs"


def measure_editions(scripts: Path, site: Path, large: Path, runs: int) -> bool:
    """Print the table, and return whether nothing grows faster than the pages."""
    linter: Command = [scripts / "isbdm-lint"]
    page = typical_element(site)
    figures: dict[str, list[float]] = defaultdict(list)
    for root in (site, large):
        figures["pages"].append(len(list(root.rglob("*.md*"))))
        for case, figure in _command_line_figures(linter, root, page, runs).items():
            figures[case].append(figure)
    most = dict.fromkeys(figures, figures["pages"][1] / figures["pages"][0])
    for root in (site, large):
        for edit, milliseconds in keystroke_milliseconds([*linter, "--lsp"], root, page, runs).items():
            figures[f"ms for a keystroke {edit}"].append(milliseconds)
    print("| | The site | 5 locales, 3 releases | Times | Target |")
    print("|---" * 5 + "|")
    is_met = True
    for case, (small, big) in figures.items():
        target = most.get(case, _MOST_TIMES_A_KEYSTROKE)
        verdict = "met" if big / small <= target else "MISSED"
        print(f"| {case} | {small:.4g} | {big:.4g} | {big / small:.1f} | {target:.0f} ×, {verdict} |")
        is_met = is_met and verdict == "met"
    return is_met


def _command_line_figures(linter: Command, root: Path, page: str, runs: int) -> dict[str, float]:
    uncached: Command = [*linter, "--no-cache"]
    few_runs = range(max(1, runs // 5))
    figures = {
        "s with no cache": median(seconds(uncached, root) for _ in few_runs),
        "MB with no cache": megabytes(uncached, root),
    }
    seconds(linter, root)
    figures["s cached"] = median(seconds(linter, root) for _ in range(runs))
    after_edits = []
    for run in range(runs):
        (root / page).write_bytes((root / page).read_bytes() + b"\nSentence %d.\n" % run)
        after_edits.append(seconds(linter, root))
    figures["s after an edit to prose"] = median(after_edits)
    return figures
