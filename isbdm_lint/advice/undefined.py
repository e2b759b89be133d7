"""Names that a page needs and nothing defines, with what they may have meant."""

import re

from isbdm_lint.finding import Edit, Finding, Fix, Related
from isbdm_lint.nearest import closest_word, meant_by
from isbdm_lint.reading.fences import find_fences
from isbdm_lint.reading.needs import NeededName
from isbdm_lint.reading.rendering.exported import Value
from isbdm_lint.reading.rendering.globals import BROWSER, PAGE
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.targets.provided import DOCUSAURUS_MODULES, missing_export, provided
from isbdm_lint.text import clipped, listed

_HTML = (
    "a abbr b big blockquote br center cite code dd del div dl dt em font h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark "
    "ol p pre q s small span strong sub summary sup table tbody td th thead tr u ul"
)
_MODULES = {module.partition("/")[2]: module for module in DOCUSAURUS_MODULES if not module.endswith("router")}


def unexported(site: Site, page: Page, name: NeededName) -> Finding | None:
    """Judge a name that the page imports."""
    binding = page.body.rendering.bindings[name.root]
    export = binding.export if binding.export != "*" else "".join(name.text.split(".")[1:2]) or "*"
    if not (missing := missing_export(site, page.path, Value(binding.source, export))):
        return None
    module, exports = missing
    named = [other for other in exports if other != "default"]
    what = "default export" if export == "default" else f"export `{export}`"
    if meant := closest_word(name.root if export == "default" else export, named, 0.8):
        help = f"Import it in braces: {{{meant}}}." if export == "default" else f"Did you mean `{meant}`?"
    elif exports == ["default"]:
        help = f"Import it without braces: import {name.root} from '{binding.source}';"
    else:
        help = f"It exports {listed(exports)}." if exports else "Correct the import, or add the export."
    related = Related(page.path, binding.span, "imported here")
    return Finding(name.span, f"`{name.root}` is undefined: {module} has no {what}", help, name.root, related=related)


def undefined_component(site: Site, page: Page, name: NeededName) -> Finding | None:
    offered, root = provided(site), name.root
    if root in offered.values:
        if missing := missing_export(site, *offered.values[root]):
            message = f"<{root}> is undefined: {missing[0]} does not export what src/theme/MDXComponents takes for it"
            return Finding(name.span, message, "Correct that import.", root)
        return None
    known = [other for other in (*offered.values, *page.body.rendering.bindings) if not other[:1].islower()]
    meant = meant_by(root, known)
    if not meant and (not offered.is_whole or site.settings.markup.unknown_plugins or _may_be_handed(site, page)):
        return None
    meant = meant or (root.lower() if root.lower() in _HTML.split() else None)
    help, fix = f"Import it, or add it to src/theme/MDXComponents. To show the text, write \\<{root}.", None
    if meant:
        help = f"Write <{meant}>: case matters." if meant.lower() == root.lower() else f"Did you mean <{meant}>?"
        fix = _renaming(page, root, meant)
    elif root in _MODULES:
        help, fix = _importing(page, root)
    elif hint := closest_word(root, known, 0.7):
        help = f"Did you mean <{hint}>? If not: {help[0].lower()}{help[1:]}"
    message = f"There is no component <{clipped(root, 60)}>"
    return Finding(name.span, message, help, root, fix)


def undefined_variable(site: Site, page: Page, name: NeededName) -> Finding | None:
    root, (start, end), text = name.root, name.span, page.text
    if root in BROWSER and (name.text != root or root in ("window", "document")):
        help = "Use it in a handler such as onClick, or in a function inside <BrowserOnly>."
        return Finding(name.span, f"`{root}` exists only in a browser, and not while the site is built", help, root)
    meant = meant_by(root, [*PAGE, *page.body.rendering.bindings])
    # A plugin can have the bundler define constants.
    is_constant = bool(site.settings.site.unknown_plugins) and (root.isupper() or root == "React")
    is_old = root == "metadata" and not site.settings.docusaurus.metadata_is_hidden
    if is_old or (not meant and (site.settings.markup.unknown_plugins or is_constant)):
        return None
    before, after = text[max(start - 200, 0) : start].rstrip(), text[end : end + 200].lstrip()
    help, fix = "Define it with `export const` or `import`. If it is a text, put it in quotes.", None
    if meant:
        help, fix = f"Did you mean `{meant}`?", Fix((Edit(start, end, meant),), safe=False)
    elif root in _MODULES:
        help, fix = _importing(page, root)
    elif root in provided(site).values:
        help = "Import it: what src/theme/MDXComponents offers can be used only as a tag."
    elif re.search(r"(?<![={])\{$", text[max(start - 2, 0) : start]) and text.startswith("}", end):
        help = f"What stands between braces is JavaScript. To show them, write \\{{{root}\\}}."
        fix = Fix((Edit(start - 1, end + 1, f"\\{{{root}\\}}"),), safe=False)
    elif before.endswith((":", "={")) and after.startswith((",", "}")):
        help, fix = f'If it is a text, put it in quotes: "{root}".', Fix((Edit(start, end, f'"{root}"'),), safe=False)
    return Finding(name.span, f"Nothing defines `{clipped(root, 60)}`", help, root, fix)


def _renaming(page: Page, old: str, new: str) -> Fix | None:
    uses = [use for use in page.body.uses if use.name == old]
    starts = [use.span[0] + 1 for use in uses] + [use.closing + 2 for use in uses if use.closing]
    if not starts or not all(page.text.startswith(old, start) for start in starts):
        return None
    return Fix(tuple(Edit(start, start + len(old), new) for start in sorted(starts)), safe=False)


def _importing(page: Page, name: str) -> tuple[str, Fix]:
    statement, at = f"import {name} from '{_MODULES[name]}';", find_fences(page.text).body
    text = "\n" * bool(at) + statement + "\n" * (1 if page.text.startswith("\n", at) else 2)
    return f"Import it below the front matter: {statement}", Fix((Edit(at, at, text),), safe=False)


def _may_be_handed(site: Site, page: Page) -> bool:
    """What shows a partial may give it components. With nothing to show it, none is needed."""
    if site.docs[page.path].source.kind:
        return False
    shown_by = docs_showing(site).get(page.path, ())
    return not shown_by or any(_hands_components(doc.page) for doc in shown_by)


@summary
def _hands_components(page: Page) -> bool:
    return any("components" in use.props for use in page.body.uses)
