// An edit is applied only to the text that it was made for, and nothing is left half done or unsaid.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { Site, message, start, whileEditsTravel } = require("./support");
const { state, user } = require("./vscode");

const PARENT = "docs/attributes/101.mdx";
const CHILD = "docs/attributes/102.mdx";
const EXAMPLE = "docs/fullex/fx01.mdx";
const INDEX = "docs/index.mdx";
const FRENCH = "i18n/fr/docusaurus-plugin-content-docs/current";
const TITLE = "has way of flattening";

/** A line in the front matter moves all the rest down. */
const withNewLine = (text) => text.replace("\n", "\n# Typed meanwhile\n");
const typeIn = (document) => document.setText(withNewLine(document.getText()));

/** Return a site with safe fixes to make in two files. */
function siteWithSlips(t) {
  const site = new Site(t);
  site.edit(EXAMPLE, (text) => text.replace("has map projection", "has map projektion"));
  return site;
}

function siteWithTranslation(t) {
  const site = new Site(t);
  const locales = "i18n: {defaultLocale: 'en', locales: ['en', 'fr']}";
  site.edit("docusaurus.config.js", (text) => text.replace("presets", `${locales}, presets`));
  site.write(`${FRENCH}/fullex/fx01.mdx`, site.read(EXAMPLE).replace("## Description", "## Notice {#description}"));
  return site;
}

function typed(files, file) {
  return { ...files, [file]: withNewLine(files[file]) };
}

test("typing during the site-wide fix", async (t) => {
  const site = siteWithSlips(t);
  const expected = site.filesAfter(t, "--fix");
  await start(t, site);
  const page = user.open(CHILD);
  whileEditsTravel(() => typeIn(page));
  await user.command("isbdm-lint.fixSite");
  assert.equal(page.getText(), withNewLine(expected[CHILD]));
  assert.equal(site.read(EXAMPLE), expected[EXAMPLE]);
  assert.ok(state.progress.includes("Making the safe fixes"));

  const closing = await message(/^Made 2 safe fixes in 2 files\..* Not saved yet: docs\/attributes\/102\.mdx\.$/);
  assert.ok(page.isDirty);
  closing.press("Save");
  await new Promise(setImmediate);
  assert.deepEqual(site.files(), typed(expected, CHILD));
});

test("a file that is not open changes on the disk during the site-wide fix", async (t) => {
  const site = siteWithSlips(t);
  const expected = site.filesAfter(t, "--fix");
  await start(t, site);
  user.open(INDEX);
  whileEditsTravel(() => site.edit(EXAMPLE, withNewLine));
  await user.command("isbdm-lint.fixSite");
  await user.saveAll();
  assert.deepEqual(site.files(), typed(expected, EXAMPLE));
});

test("a file that changes on the disk just as VS Code opens it is left as it is, and named", async (t) => {
  const site = siteWithSlips(t);
  const expected = { ...site.filesAfter(t, "--fix"), [EXAMPLE]: withNewLine(site.read(EXAMPLE)) };
  await start(t, site);
  user.open(INDEX);
  state.onApplyEdit = () => site.write(EXAMPLE, expected[EXAMPLE]);
  await user.command("isbdm-lint.fixSite");
  await user.saveAll();
  assert.deepEqual(site.files(), expected);
  await message(/Left as it was, .*: docs\/fullex\/fx01\.mdx\./);
});

test("typing that never pauses ends in a refusal, and no file is changed", async (t) => {
  const site = siteWithSlips(t);
  const before = site.files();
  await start(t, site);
  const page = user.open(CHILD);
  whileEditsTravel(() => typeIn(page), Infinity);
  await user.command("isbdm-lint.fixSite");
  assert.equal(page.getText().replaceAll("# Typed meanwhile\n", ""), before[CHILD]);
  assert.deepEqual(site.files(), before);
  await message(/^No fix was made: docs\/attributes\/102\.mdx kept changing/);
});

test("a keystroke that VS Code has not reported yet, during the fixes of a page with CRLF line ends", async (t) => {
  const site = siteWithSlips(t);
  site.edit(CHILD, (text) => `${text}\n𝔘😀\n`.replaceAll("\n", "\r\n"));
  const before = site.files();
  const expected = site.filesAfter(t, "--fix");
  await start(t, site);
  const page = user.open(CHILD);
  const withCrlfLine = (text) => text.replace("\n", "\n# Typed meanwhile\r\n");
  state.onApplyEdit = () => {
    state.onApplyEdit = undefined;
    page.setText(withCrlfLine(page.getText()));
  };
  await user.command("isbdm-lint.fixPage");
  assert.equal(page.getText(), withCrlfLine(expected[CHILD]));
  assert.deepEqual(site.files(), before);
});

test("typing during the fixes on save", async (t) => {
  const site = siteWithSlips(t);
  const expected = site.filesAfter(t, "--fix", CHILD);
  await start(t, site);
  const page = user.open(CHILD);
  whileEditsTravel(() => typeIn(page));
  await user.saveWithFixes(page);
  assert.deepEqual(site.files(), typed(expected, CHILD));
  assert.deepEqual(state.messages, []);
});

for (const typedIn of [CHILD, EXAMPLE]) {
  test(`typing in ${typedIn} during a rename`, async (t) => {
    const site = new Site(t);
    const expected = site.filesAfter(t, "--rename", CHILD, TITLE);
    await start(t, site);
    const other = user.open(typedIn);
    const page = user.open(CHILD);
    whileEditsTravel(() => typeIn(other));
    await user.rename(page, page.positionOf("map projection"), TITLE);
    await user.saveAll();
    assert.deepEqual(site.files(), typed(expected, typedIn));
    await message(/^The title is now "has way of flattening"\. Edited 3 files\./);
  });
}

test("undoing a rename offers to save its files", async (t) => {
  const site = new Site(t);
  const before = site.files();
  await start(t, site);
  const page = user.open(CHILD);
  await user.rename(page, page.positionOf("map projection"), TITLE);
  assert.notDeepEqual(site.files(), before);
  user.undoTo(before);
  (await message(/^That reached several files\. Not saved yet/)).press("Save");
  await new Promise(setImmediate);
  assert.deepEqual(site.files(), before);
});

test("a word is added to the settings, which are created for the first", async (t) => {
  const site = new Site(t);
  fs.rmSync(path.join(site.folder, "isbdm-lint.toml"));
  site.edit(INDEX, (text) => `${text}\nWe recieve a seperate chart.\n`);
  await start(t, site);
  const page = user.open(INDEX);
  for (const word of ["recieve", "seperate"]) {
    const actions = await user.codeActions(page, page.positionOf(word));
    await user.takeAction(actions.find(({ title }) => title.startsWith(`Add "${word}"`)));
    await message(/^Edited isbdm-lint\.toml\.$/);
  }
  assert.equal(site.read("isbdm-lint.toml"), '[spelling]\nwords = ["seperate", "recieve"]\n');
});

test("a quick fix is refused once its text has changed, and made when it is chosen again", async (t) => {
  const site = new Site(t);
  const expected = site.filesAfter(t, "--fix");
  await start(t, site);
  const page = user.open(CHILD);
  const firstAction = async () => (await user.codeActions(page, page.positionOf("has projection")))[0];
  const outdated = await firstAction();
  typeIn(page);
  await user.takeAction(outdated);
  assert.equal(page.getText(), withNewLine(site.read(CHILD)));
  await message(/^The fix was not made: docs\/attributes\/102\.mdx/);
  await user.takeAction(await firstAction());
  assert.equal(page.getText(), withNewLine(expected[CHILD]));
  assert.ok(page.isDirty);
});

test("a quick fix in another file is refused if that changes on the disk, and is else saved", async (t) => {
  const site = new Site(t);
  site.edit(PARENT, (text) => text.replace(/ {4}- uri: \S+P102\n.*\n.*\n/, ""));
  await start(t, site);
  const page = user.open(CHILD);
  const firstAction = async () => (await user.codeActions(page, page.positionOf("https://example.org")))[0];
  const outdated = await firstAction();
  site.edit(PARENT, withNewLine);
  const before = site.files();
  await user.takeAction(outdated);
  await user.saveAll();
  assert.deepEqual(site.files(), before);
  await user.takeAction(await firstAction());
  assert.match(site.read(PARENT), /P102\n +url: \/docs\/attributes\/102\n +label: has map projection\ndeprecated/);
  await message(/^Edited docs\/attributes\/101\.mdx\.$/);
});

test("a move saves its edits, takes the translation along, names the addresses, and can be undone", async (t) => {
  const site = siteWithTranslation(t);
  const before = site.files();
  const expected = site.filesAfter(t, "--move", "docs/fullex", "docs/charts/fullex");
  await start(t, site);
  await user.move("docs/fullex", "docs/charts/fullex");
  const closing = await message(/^Updated the links in 1 file\. Moved 1 translation along\./);
  assert.deepEqual(site.files(), expected);
  assert.match(closing.text, /add a redirect for each: \/docs\/fullex\/fx01 → \/docs\/charts\/fullex\/fx01/);
  await user.move("docs/charts/fullex", "docs/fullex", { isUndo: true });
  await message(/^Updated the links/);
  assert.deepEqual(site.files(), before);
  assert.deepEqual(state.messages, []);
});

test("typing during a move", async (t) => {
  const site = new Site(t);
  const expected = site.filesAfter(t, "--move", "docs/attributes", "docs/elements");
  await start(t, site);
  const page = user.open(INDEX);
  whileEditsTravel(() => typeIn(page));
  await user.move("docs/attributes", "docs/elements");
  await message(/Not saved yet: docs\/index\.mdx\./);
  await user.saveAll();
  assert.deepEqual(site.files(), typed(expected, INDEX));
});

test("an image that is moved twice in quick succession", async (t) => {
  const site = new Site(t);
  site.write("static/img/chart.svg", "<svg/>");
  site.edit(INDEX, (text) => `${text}\n![A chart](/img/chart.svg)\n`);
  const expected = site.filesAfter(t, "--move", "static/img/chart.svg", "static/charts/north.svg");
  await start(t, site);
  whileEditsTravel(() => user.move("static/img/north.svg", "static/charts/north.svg"));
  await user.move("static/img/chart.svg", "static/img/north.svg");
  await message(/^Updated the links in 1 file\./);
  assert.deepEqual(site.files(), expected);
});

test("a move while the settings are faulty is warned of, and finished when they are mended", async (t) => {
  const site = new Site(t);
  const expected = site.filesAfter(t, "--move", "docs/ves", "docs/terms");
  site.write("isbdm-lint.toml", "ignore = [");
  await start(t, site);
  await user.move("docs/ves", "docs/terms");
  const warning = await message(/^No link was updated for this move: .*isbdm-lint\.toml/);
  site.write("isbdm-lint.toml", expected["isbdm-lint.toml"]);
  warning.press("Try Again");
  await message(/^Updated the links/);
  assert.deepEqual(site.files(), expected);
});
