import pytest

from isbdm_lint.engine.baseline import BASELINE_FILE
from isbdm_lint.server.accepting import ACCEPT_TITLE
from tests.server.editing import CURSOR, crlf
from tests.support import FRENCH, PAGE

pytestmark = pytest.mark.asyncio(loop_scope="session")
TRANSLATION = f"{FRENCH}/page.mdx"


@pytest.mark.parametrize("has_baseline", [True, False])
async def test_translation_is_accepted_until_the_original_changes_again(window, has_baseline):
    site = window.site.with_french()
    site.write({TRANSLATION: "---\ntitle: Conseils\n---\n\n## Premiers pas\n\nTexte.\n"})
    if has_baseline:
        site.write({"docs/other.mdx": "[Nowhere](/docs/nowhere)\n"}).run("--write-baseline")
        site.write({BASELINE_FILE: crlf(site.read(BASELINE_FILE))})
    site.commit().edit(PAGE, "Text.", "Other text.").commit()
    window.notice()
    actions = await window.actions(window.replace(TRANSLATION, "Premiers", f"Pre{CURSOR}miers"))
    window.apply(actions[ACCEPT_TITLE].edit)
    window.save()
    assert not site.found()
    await window.shows()
    site.edit(PAGE, "Other text.", "New text.").commit()
    assert list(dict(site.found())) == ["outdated-translation"]


async def test_other_findings_are_not_accepted_so(window):
    actions = await window.actions(window.append(PAGE, f"[has bin{CURSOR}dng style](/docs/a/2)"))
    assert actions and ACCEPT_TITLE not in actions
