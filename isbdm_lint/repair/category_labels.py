"""A moved folder's label in the other locales. Docusaurus looks its translation up by the folder's name."""

import json
import posixpath
import re

from isbdm_lint.finding import Edit
from isbdm_lint.repair.destinations import Destinations
from isbdm_lint.repair.plans import Plan
from isbdm_lint.site.layout import Collection, is_index, locale_folders
from isbdm_lint.site.model import Site
from isbdm_lint.site.navigation import categories, folder_label, sidebars_path


def move_category_labels(plan: Plan, destinations: Destinations) -> None:
    """Give a renamed folder's keys in each locale's `current.json` its new name, or else leave them to the editor."""
    site = plan.engine.site
    for collection in site.collections:
        inside = f"{collection.folder}/"
        for old, new in destinations.roots.items():
            if collection.content.plugin == "docs" and old.startswith(inside) and site.files.is_folder(old):
                _relabel(plan, collection, old.removeprefix(inside), new)


def _relabel(plan: Plan, collection: Collection, folder: str, new_path: str) -> None:
    """Add to the plan what the translations of a folder's sidebar label need when the folder is renamed."""
    site = plan.engine.site
    old_label = folder_label(collection, folder)
    new_label = folder_label(collection, new_path)
    if old_label == new_label or _has_own_label(site, collection, folder):
        return
    is_sure = new_path.startswith(f"{collection.folder}/") and _alone_has_label(site, collection, folder)
    for locale_folder in locale_folders(site.settings, collection.content, collection.version).values():
        path = f"{locale_folder}.json"
        if not site.files.is_file(path):
            continue
        text = site.text_of(path)
        if _category_keys(new_label).search(text):
            continue
        for key in _category_keys(old_label).finditer(text):
            if not is_sure:
                plan.leave(path, text, key.span())
                continue
            plan.edits[path].append(Edit(*key.span("label"), _escaped_for_json(new_label)))
            if key["untranslated"]:
                plan.edits[path].append(Edit(*key.span("untranslated"), _escaped_for_json(new_label)))


def _category_keys(label: str) -> re.Pattern[str]:
    """Match the keys of a category and of its generated index, and a message that is still the label itself."""
    written = "|".join(map(re.escape, {_escaped_for_json(label), json.dumps(label)[1:-1]}))
    key = rf'"sidebar\.[^"]*?\.category\.(?P<label>{written})(?:\.link\.generated-index\.\w+)?"'
    return re.compile(rf'{key}(?:\s*:\s*\{{\s*"message"\s*:\s*"(?P<untranslated>{written})")?')


def _escaped_for_json(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)[1:-1]


def _has_own_label(site: Site, collection: Collection, folder: str) -> bool:
    """Whether a folder's `_category_` file gives it a label, or a key for its translation, that moves with it."""
    for name, file in categories(site.sidecars, collection):
        if posixpath.dirname(name) == folder and isinstance(file.value, dict):
            return bool(file.value.get("label") or file.value.get("key"))
    return False


def _alone_has_label(site: Site, collection: Collection, folder: str) -> bool:
    """Whether a category with a folder's label can only be that folder's: no index, other folder or sidebar has it."""
    label = folder_label(collection, folder)
    for name in collection.files[collection.folder]:
        steps = name.split("/")[:-1]
        if posixpath.dirname(name) == folder and is_index(name):
            return False
        above = ("/".join(steps[:count]) for count in range(1, len(steps) + 1))
        if any(other != folder and folder_label(collection, other) == label for other in above):
            return False
    for _, file in categories(site.sidecars, collection):
        if isinstance(file.value, dict) and file.value.get("label") == label:
            return False
    path = sidebars_path(collection)
    sidebars = site.text_of(path) if path and site.files.is_file(path) else ""
    return not re.search(rf"""label['"]?\s*:\s*['"`]{re.escape(label)}['"`]|\b{re.escape(label)}['"]?\s*:""", sidebars)
