// The reviewers' page is made without a terminal.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { Site, message, start, temporaryFolder } = require("./support");
const { state, user } = require("./vscode");

const COMMAND = "isbdm-lint.makeReviewersPage";
const PAGE = "docs/attributes/102.mdx";
const withNewRule = (text) => `${text}\nRecord the marmalade.\n`;

/** Open a window on a branch of a site. The save dialog will be answered with `state.fileToSave`. */
async function startOnBranch(t) {
  const site = new Site(t);
  const identity = ["-c", "user.name=A", "-c", "user.email=a@example.org"];
  const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: site.folder });
  git("init", "--quiet", "--initial-branch=main");
  git("add", ".");
  git("commit", "--quiet", "--message=Begin");
  git("tag", "v1");
  git("switch", "--quiet", "--create", "mine");
  await start(t, site);
  state.fileToSave = path.join(temporaryFolder(t), "for the group.html");
  return site;
}

test("the page shows the changes since the main branch, unsaved ones too", async (t) => {
  await startOnBranch(t);
  const page = user.open(PAGE);
  page.setText(withNewRule(page.getText()));
  const making = user.command(COMMAND);
  (await message(/not saved/)).press("Save All and Go On");
  await making;
  assert.deepEqual(state.offered.slice(0, 2), ["main", "v1"]);
  assert.ok(state.progress.includes("Making the page"));
  assert.ok((await message(/since main is saved/)).text.includes(state.fileToSave));
  assert.match(fs.readFileSync(state.fileToSave, "utf8"), /marmalade/);
});

test("errors in the site do not stop the page", async (t) => {
  const site = await startOnBranch(t);
  site.edit(PAGE, (text) => `${text}\n[Nowhere](/docs/nowhere)\n`);
  await user.command(COMMAND);
  await message(/is saved as .* also lists errors/);
});

test("an unknown revision is explained", async (t) => {
  await startOnBranch(t);
  state.pick = (choices) => choices.at(-1);
  state.typed = "mian";
  await user.command(COMMAND);
  await message(/^The page was not made: mian: git knows no such revision/);
  assert.ok(!fs.existsSync(state.fileToSave));
});

test("a dismissed question makes nothing", async (t) => {
  await startOnBranch(t);
  state.pick = () => undefined;
  await user.command(COMMAND);
  assert.ok(!fs.existsSync(state.fileToSave));
  assert.deepEqual(state.messages, []);
});

test("a site without git is told so before any question", async (t) => {
  await start(t, new Site(t));
  await user.command(COMMAND);
  await message(/^The page was not made: This site is not in a git repository/);
  assert.equal(state.offered, undefined);
});
