"""Components and variables that nothing defines."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from isbdm_lint.edits.script_edits import escape_braces, import_default, import_in_other_form, rename_tags
from isbdm_lint.finding import Edit, Finding, Fix, Related, as_choices, unsafe_fix
from isbdm_lint.nearest import closest_word, is_slip, meant_by
from isbdm_lint.reading.configuration.exported import ExportedValue
from isbdm_lint.reading.needs import NeededName, NeededValue
from isbdm_lint.reading.rendering.globals import BROWSER, PAGE
from isbdm_lint.rules.registry import page_rule
from isbdm_lint.site.model import Site
from isbdm_lint.site.pages import Page, summary
from isbdm_lint.site.partials import docs_showing
from isbdm_lint.targets.provided import DOCUSAURUS_MODULES, missing_export, provided
from isbdm_lint.text import clipped, listed

_HTML_TAGS = (
    "a abbr b big blockquote br center cite code dd del div dl dt em font h1 h2 h3 h4 h5 h6 hr i img ins kbd li mark "
    "ol p pre q s small span strong sub summary sup table tbody td th thead tr u ul"
)
_THEME_MODULES = {module.partition("/")[2]: module for module in DOCUSAURUS_MODULES if not module.endswith("router")}
"""Docusaurus's own components, with the module that each is imported from."""
_BEFORE_A_TEXT = re.compile(
    r"(?:\b(?:alt|caption|className|detail|element|id|label|lang|title|type|value)\s*(?:=\{|:)|\bstyle=\{\{[^{}]*:)$"
)
"""The props and keys whose value is mostly a text. A name after any other may lack its import."""


@page_rule("error", "unsafe", formerly=("component-props",))
def undefined_name(site: Site, page: Page) -> Iterator[Finding]:
    r"""A component or variable that nothing defines where it is rendered.

    The page compiles, and then stops the build. Where a package or an unknown plugin may add names, only a near
    miss of a known one is reported.

    Wrong:

        <Mandatroy /> Write the date as {year}.

    Right:

        <Mandatory /> Write the date as \{year\}.
    """
    # A name may come from the page's imports and exports, from Docusaurus (`frontMatter`, `toc`), or from
    # JavaScript; a component also from `src/theme/MDXComponents`, or on a site without that file from the settings.
    # Code behind a condition, or that only a browser calls, is left alone.
    rendering = page.body.rendering
    for name in rendering.names:
        if name.root in rendering.bindings:
            finding = _unexported(site, page, name)
        elif name.is_component:
            finding = _undefined_component(site, page, name)
        else:
            finding = _undefined_variable(site, page, name)
        if finding:
            yield finding
    if not site.settings.markup.unknown_plugins:
        yield from filter(None, (_missing_key(page, read) for read in rendering.reads))


def _unexported(site: Site, page: Page, name: NeededName) -> Finding | None:
    """Report a name that the page imports from a module which does not export it."""
    root = name.root
    binding = page.body.rendering.bindings[root]
    export = binding.export
    if export == "*" and "." in name.text:
        export = name.text.split(".")[1]
    missing = missing_export(site, page.path, ExportedValue(binding.source, export))
    if not missing:
        return None
    module, exports = missing
    what = "default export" if export == "default" else f"export `{export}`"
    finding = Finding(
        name.span,
        f"`{root}` is undefined: {module} has no {what}",
        help=f"It exports {listed(exports)}." if exports else "Correct the import, or add the export.",
        subject=root,
        related=Related(page.path, binding.span, "imported here"),
    )
    typed = root if export == "default" else export
    meant = closest_word(typed, [other for other in exports if other != "default"], 0.8)
    if meant and export == "default":
        help = f"Import it in braces: {{{meant}}}."
    elif meant:
        help = f"Did you mean `{meant}`?"
    elif exports == ["default"]:
        help = f"Import it without braces: import {root} from '{binding.source}';"
    else:
        return finding
    title = f"Import `{meant}`, in braces" if meant else "Import it without braces"
    fix = unsafe_fix(title, import_in_other_form(root, binding, meant or "default", page.text))
    if meant and not is_slip(typed, meant):
        return replace(finding, help=help, choices=as_choices(fix))
    return replace(finding, help=help, fix=fix)


def _undefined_component(site: Site, page: Page, name: NeededName) -> Finding | None:
    root = name.root
    offered = provided(site)
    if root in offered.values:
        missing = missing_export(site, *offered.values[root])
        if not missing:
            return None
        message = f"<{root}> is undefined: {missing[0]} does not export what src/theme/MDXComponents takes for it"
        return Finding(name.span, message, help="Correct that import.", subject=root)
    known = [other for other in (*offered.values, *page.body.rendering.bindings) if not other[:1].islower()]
    meant = meant_by(root, known)
    if not meant and (not offered.is_whole or site.settings.markup.unknown_plugins or _may_be_handed(site, page)):
        return None
    ways_out = f"it, or add it to src/theme/MDXComponents. To show the text, write \\<{root}."
    finding = Finding(
        name.span, f"There is no component <{clipped(root, 60)}>", help=f"Import {ways_out}", subject=root
    )
    if root in _THEME_MODULES:
        return _with_import(finding, page, root)
    if meant and (import_fix := _correcting_the_import(site, page, meant, root)):
        return replace(finding, help=f"Correct `{meant}` in the import to `{root}`.", fix=import_fix)
    if not meant and root.lower() in _HTML_TAGS.split():
        meant = root.lower()
    is_sure = bool(meant) and not _may_be_another_component(page, root, meant or "")
    meant = meant or closest_word(root, known, 0.7)
    if not meant:
        return finding
    fix = unsafe_fix(f"Change <{root}> to <{meant}>", rename_tags(page.body.uses, root, meant, page.text))
    if not is_sure:
        return replace(finding, help=f"Did you mean <{meant}>? If not: import {ways_out}", choices=as_choices(fix))
    help = f"Write <{meant}>: case matters." if meant.lower() == root.lower() else f"Did you mean <{meant}>?"
    return replace(finding, help=help, fix=fix)


def _correcting_the_import(site: Site, page: Page, imported: str, used: str) -> Fix | None:
    """Return the fix for a slip that lies in the import: its module exports the name that the page uses."""
    binding = page.body.rendering.bindings.get(imported)
    if not binding or not binding.source or binding.export != imported:
        return None
    missing = missing_export(site, page.path, ExportedValue(binding.source, imported))
    if not missing or used not in missing[1]:
        return None
    return unsafe_fix(f"Import `{used}`", [Edit(*binding.span, used)])


def _may_be_another_component(page: Page, typed: str, meant: str) -> bool:
    """Whether a tag that is a slip away from a known one may rather be a component that lacks its import."""
    uses = [use for use in page.body.uses if use.name == typed]
    if meant.islower():
        # `<BR>` is HTML in capitals, but `<Table rows={…} />` is a component.
        return not typed.isupper() and any(use.props or use.spread for use in uses)
    # One is part of the other, as in `<Cards><Card /></Cards>`.
    others = [use for use in page.body.uses if use.name == meant]
    return any(a.span[0] < b.span[0] < a.closing or b.span[0] < a.span[0] < b.closing for a in uses for b in others)


def _may_be_handed(site: Site, page: Page) -> bool:
    """Whether a partial may get components from what shows it. With nothing to show it, it needs none."""
    if site.docs[page.path].source.kind:
        return False
    shown_by = docs_showing(site).get(page.path, ())
    return not shown_by or any(_hands_components(doc.page) for doc in shown_by)


@summary
def _hands_components(page: Page) -> bool:
    return any("components" in use.props for use in page.body.uses)


def _with_import(finding: Finding, page: Page, name: str) -> Finding:
    """Advise importing one of Docusaurus's own components."""
    module = _THEME_MODULES[name]
    fix = unsafe_fix(f"Import {name} from {module}", import_default(name, module, page.text))
    return replace(finding, help=f"Import it below the front matter: import {name} from '{module}';", fix=fix)


def _undefined_variable(site: Site, page: Page, name: NeededName) -> Finding | None:
    root = name.root
    if root in BROWSER and (name.text != root or root in ("window", "document")):
        message = f"`{root}` exists only in a browser, and not while the site is built"
        help = "Use it in a handler such as onClick, or in a function inside <BrowserOnly>."
        return Finding(name.span, message, help=help, subject=root)
    if root == "metadata" and not site.settings.docusaurus.metadata_is_hidden:
        return None
    meant = meant_by(root, [*PAGE, *page.body.rendering.bindings])
    # A plugin can have the bundler define constants.
    may_be_constant = bool(site.settings.site.unknown_plugins) and (root.isupper() or root == "React")
    if not meant and (site.settings.markup.unknown_plugins or may_be_constant):
        return None
    help = "Define it with `export const` or `import`. If it is a text, put it in quotes."
    finding = Finding(name.span, f"Nothing defines `{clipped(root, 60)}`", help=help, subject=root)
    escaping = escape_braces(name.span, page.text)
    # A page cannot show `props` or `toc` as they are, so `{prop}` in its text is a word in braces.
    is_unshowable = escaping and meant in PAGE and meant != "contentTitle"
    if meant and not is_unshowable:
        fix = unsafe_fix(f"Change `{root}` to `{meant}`", [Edit(*name.span, meant)])
        return replace(finding, help=f"Did you mean `{meant}`?", fix=fix)
    if root in _THEME_MODULES and not escaping:
        return _with_import(finding, page, root)
    if root in provided(site).values:
        return replace(finding, help="Import it: what src/theme/MDXComponents offers can be used only as a tag.")
    if escaping:
        help = f"What stands between braces is JavaScript. To show them, write \\{{{root}\\}}."
        return replace(finding, help=help, fix=unsafe_fix("Show the braces as text", escaping))
    return _with_quotes(finding, page, name)


def _with_quotes(finding: Finding, page: Page, name: NeededName) -> Finding:
    """Advise quotation marks, if a name is the whole value of a prop or a key."""
    start, end = name.span
    before = page.text[max(start - 200, 0) : start].rstrip()
    after = page.text[end : end + 200].lstrip()
    if not before.endswith((":", "={")) or not after.startswith((",", "}")):
        return finding
    finding = replace(finding, help=f'If it is a text, put it in quotes: "{name.root}".')
    fix = unsafe_fix(f"Put `{name.root}` in quotes", [Edit(start, end, f'"{name.root}"')])
    if _BEFORE_A_TEXT.search(before):
        return replace(finding, fix=fix)
    return replace(finding, choices=as_choices(fix))


def _missing_key(page: Page, read: NeededValue) -> Finding | None:
    """Report reading on from a key that the front matter lacks. The missing key itself would only show as nothing."""
    value = page.head.data
    for count, step in enumerate(read.key[:-1], 1):
        if not isinstance(value, dict):
            return None
        if value.get(step) is not None:
            value = value[step]
            continue
        key = ".".join(read.key[:count])
        finding = Finding(
            read.span,
            f"The front matter has no value for `{key}`, so `{read.key[count]}` cannot be read of it",
            help=f"Give `{key}` a value, or write ?. after it.",
            subject=f"frontMatter.{key}",
        )
        meant = closest_word(step, value.keys() - {step})
        return _with_other_key(finding, page, step, meant) if meant else finding
    return None


def _with_other_key(finding: Finding, page: Page, typed: str, meant: str) -> Finding:
    finding = replace(finding, help=f"Did you mean `{meant}`?")
    written = re.compile(rf"(?<=\.){re.escape(typed)}(?=\.)").search(page.text, *finding.span)
    if not written or not meant.isidentifier():
        return finding
    fix = unsafe_fix(f"Change `{typed}` to `{meant}`", [Edit(*written.span(), meant)])
    if is_slip(typed, meant):
        return replace(finding, fix=fix)
    return replace(finding, choices=as_choices(fix))
