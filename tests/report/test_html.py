"""The reviewers' page: as text, and in a browser."""

import json
import os
import re

import pytest
from selenium.webdriver import Keys
from selenium.webdriver.support.select import Select

from tests.report.browser import start_browser
from tests.support import CHILD, EXAMPLE, FRENCH, NS, PAGE, PARENT, TERMS, element, relative

MARKUP = "</p><script>document.title = 1</script><img src=x.png>"
ARABIC = "له مادّة"


def above(*ids):
    return (
        f"  elementSuperType: [{', '.join(f'{{uri: {NS}P{id}, url: /docs/a/{id}, label: has {id}}}' for id in ids)}]\n"
    )


def page_of(site, *options):
    return site.run("--format", "html", *options).out


def test_a_line_of_any_length_and_a_lattice_stay_in_proportion(site):
    # Each is under the two before it, so there are some 10^18 ways down.
    pages = {f"docs/a/{id}.mdx": element(id, f"has {id}", above(id - 1, id - 2)) for id in range(3, 90)}
    html = page_of(site.write(pages), "--select", "hierarchy-cycle")
    assert len(set(re.findall(r'id="(element-[\d-]+)"', html))) == html.count('id="element-') == 89
    assert html.count("<li>") == html.count("</li>") < 3 * 89
    assert (html.count("<details") == html.count("</details>"), "The line goes on" in html) == (True, True)


def test_accepted_findings_are_counted_and_a_site_without_elements_has_no_tree(site):
    for path in (PARENT, CHILD):
        (site.root / path).unlink()
    site.run("--write-baseline")
    html = page_of(site)
    assert ("1 finding was accepted earlier" in html, 'id="elements"' in html) == (True, False)


def test_each_page_of_a_locale_is_translated_outdated_copied_or_absent(site):
    assert 'id="translations"' not in page_of(site)
    french = {path.replace("docs", FRENCH): site.read(path) for path in (PARENT, CHILD, PAGE)}
    site.with_french().write(french).edit(f"{FRENCH}/page.mdx", "Text.", "Texte.")
    site.edit(f"{FRENCH}/a/2.mdx", "Record a term", "Noter un terme").commit()
    site.edit(PAGE, "Text.", "Other text.").edit(PARENT, "Record a", "Omit a").commit().run("--write-baseline")
    html = page_of(site)
    lists = dict(re.findall(r'<details class="locale" id="locale-0-0-(\w+)"(.*?)</details>', html, re.S))
    assert {state: re.findall(r"docs/[\w/.]+", text) for state, text in lists.items()} == {
        "translated": [CHILD],
        "outdated": [PAGE],
        "copied": [PARENT],
        "absent": [EXAMPLE, TERMS],
    }
    assert re.findall(r'<td><a href="#locale-[^>]*>(\d+)', html) == ["1", "1", "1", "2"]
    assert "First steps" in lists["outdated"]


@pytest.fixture
def browser():
    started = start_browser()
    if not started:
        assert not os.environ.get("REQUIRE_BROWSER"), "there is no browser"
        pytest.skip("Chromium and chromedriver are not installed")
    yield started
    started.quit()


@pytest.fixture
def address(site):
    site.commit().edit(PARENT, "how it is made", f"how {MARKUP} is made")
    site.append(PAGE, "\n[has bindng style](/docs/a/2)\n").edit(PAGE, "title:", "colour: red\ntitle:")
    site.write(
        {
            "docs/a/3.mdx": element(3, ARABIC, above(1, 2)),
            "docs/a/4.mdx": element(4, "has 4", above(5) + relative("elementSubType", 5, "has 5")),
            "docs/a/5.mdx": element(5, "has 5", above(4) + relative("elementSubType", 4, "has 4")),
        }
    )
    rules = "one-sided-hierarchy,hierarchy-cycle,unknown-key,stale-label"
    site.run("--since", "HEAD", "--select", rules, "--format", "html", "--output", "review.html")
    return (site.root / "review.html").as_uri()


def test_in_a_browser(browser, address):
    def one(selector):
        return browser.find_element("css selector", selector)

    def shown(selector):
        return [found.text for found in browser.find_elements("css selector", selector) if found.is_displayed()]

    browser.get_log("performance")
    browser.get(address)
    titles = ".element[id]:not(.context) .heading b"
    assert (browser.title, shown(".changes ins")[0]) == ("Review of site", MARKUP)
    assert shown(titles) == ["has physical feature", "has binding style", ARABIC, "has 4", "has 5"]
    assert shown(".remark b") == ["Several super-types:", "One-sided:"] * 2 + ["Cycle:"]

    assert shown(".changes .what") == ["Definition changed", *["Element added"] * 3, "Text added"]
    Select(one("#changes [name=group]")).select_by_value("text")
    assert (shown(".changed-page h3"), one("#changes .status").text) == (
        ["Guidance docs/page.mdx"],
        "Showing 1 of 5 changes.",
    )
    one(".tag.changed").click()
    one("#changes [name=words]").send_keys("physical made")
    assert shown(".changes .what") == ["Definition changed"]

    one(".tree summary").send_keys(Keys.ENTER)
    assert shown(titles) == ["has physical feature", "has 4", "has 5"]
    one("#elements [name=words]").send_keys("مادة", Keys.ENTER)
    assert (shown(titles), one("#elements .status").text) == ([ARABIC], "Showing 1 of 5 elements.")
    one("#elements [name=words]").send_keys(Keys.BACKSPACE * 4)
    assert shown(titles) == ["has physical feature", "has 4", "has 5"]
    one("button[value=open]").click()
    one("[name=faulty]").send_keys(Keys.SPACE)
    assert shown(titles) == [ARABIC, "has 4", "has 5"]

    assert (shown("#repairable mark")[0], len(shown("#judgement .finding"))) == ("has bindng style", 5)
    Select(one("[name=severity]")).select_by_value("warning")
    assert shown(".rule summary b") == ["Unknown key"]
    Select(one("#findings [name=folder]")).select_by_value("docs/a")
    assert (shown(".finding"), one("#findings .status").text) == ([], "No finding matches.")
    one("#findings [type=reset]").click()
    Select(one("[name=rule]")).select_by_value("hierarchy-cycle")
    assert len(shown(".finding")) == 2
    one(".element a.tag.error").send_keys(Keys.ENTER)
    assert ("is a super-type here" in one(":target").text, len(shown(".finding"))) == (True, 6)

    narrow = {"width": 320, "height": 600, "deviceScaleFactor": 1, "mobile": False}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", narrow)
    assert browser.execute_script("return document.documentElement.scrollWidth") <= 320
    events = (json.loads(entry["message"])["message"] for entry in browser.get_log("performance"))
    requests = {event["params"]["request"]["url"] for event in events if event["method"] == "Network.requestWillBeSent"}
    assert ({url for url in requests if not url.startswith(("data:", "chrome"))}, browser.get_log("browser")) == (
        {address},
        [],
    )

    browser.execute_cdp_cmd("Emulation.setScriptExecutionDisabled", {"value": True})
    browser.get(address)
    assert (shown("form"), len(shown(titles)), len(shown(".finding"))) == ([], 5, 6)
