// Finding the linter, and installing the one that the extension carries. `node build.js` must have made its wheel.

const assert = require("node:assert/strict");
const { execFileSync } = require("node:child_process");
const fs = require("node:fs");
const path = require("node:path");
const { test } = require("node:test");
const { EXTENSION_FOLDER, LINTER, Site, findings, message, start, temporaryFolder } = require("./support");
const { state } = require("./vscode");
const { linterIn, pythonCandidates } = require("../src/locating");

const PYTHON = path.join(path.dirname(LINTER), "python");
const LIBRARIES = execFileSync(PYTHON, ["-c", "import sysconfig; print(sysconfig.get_path('purelib'), end='')"]);

function writeProgram(file, script) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

/** Make this a computer that is offline, and has only these programs, each a shell script. Return their folder. */
function computerWith(t, programs) {
  const before = { ...process.env };
  t.after(() => {
    Object.keys(process.env).forEach((name) => delete process.env[name]);
    Object.assign(process.env, before);
  });
  const home = temporaryFolder(t);
  const folder = path.join(home, "programs");
  Object.entries(programs).forEach(([name, script]) => writeProgram(path.join(folder, name), script));
  Object.assign(process.env, { HOME: home, PATH: folder, PIP_NO_INDEX: "true", PIP_CONFIG_FILE: "/dev/null" });
  delete process.env.PIP_FIND_LINKS;
  return folder;
}

/** Let an install succeed with no package index, on the libraries of the linter under test. */
function lendLibraries() {
  Object.assign(process.env, { PIP_NO_DEPS: "true", PYTHONPATH: String(LIBRARIES) });
}

/** Return the folder of an extension whose wheel is not quite the same. */
function nextRelease(t) {
  const folder = temporaryFolder(t);
  fs.cpSync(path.join(EXTENSION_FOLDER, "dist"), path.join(folder, "dist"), { recursive: true });
  const wheel = fs.readdirSync(path.join(folder, "dist")).find((name) => name.endsWith(".whl"));
  const addComment = "import sys, zipfile\nwith zipfile.ZipFile(sys.argv[1], 'a') as wheel: wheel.comment = b'Next'";
  execFileSync(PYTHON, ["-c", addComment, path.join(folder, "dist", wheel)]);
  return folder;
}

const startedLast = () => [...state.log.matchAll(/^Starting (.*)/gm)].at(-1)[1];

test("the linter is installed when asked, kept, and upgraded with the extension", async (t) => {
  computerWith(t, { python3: `exec "${PYTHON}" "$@"` });
  const site = new Site(t);
  const window = { settings: {}, storage: temporaryFolder(t) };
  await start(t, site, window);
  const offer = await message(/Install the one that comes with the extension\?/);
  assert.deepEqual(fs.readdirSync(window.storage), []);
  offer.press("Install");
  const failure = await message(/^The linter could not be installed\. .* online/);
  assert.deepEqual(fs.readdirSync(window.storage), []);

  lendLibraries();
  failure.press("Try Again");
  await message(/^The linter is installed/);
  await findings();
  const first = startedLast();
  assert.ok(first.startsWith(window.storage));
  assert.ok(state.progress.includes("Installing the linter"));

  await start(t, site, window);
  await findings();
  assert.deepEqual([startedLast(), state.messages], [first, []]);

  await start(t, site, { ...window, extensionPath: nextRelease(t) });
  assert.equal(startedLast(), first);
  await message(/^The linter is installed/);
  assert.notEqual(startedLast(), first);

  const ofSite = linterIn(path.join(site.folder, ".venv"));
  writeProgram(ofSite, `exec "${LINTER}" "$@"`);
  await start(t, site, window);
  assert.equal(startedLast(), ofSite);
});

test("the user's linter is used, and one that is too old or broken is passed over", async (t) => {
  const programs = computerWith(t, { "isbdm-lint": `exec "${LINTER}" "$@"` });
  const site = new Site(t);
  writeProgram(linterIn(path.join(site.folder, ".venv")), "echo usage: isbdm-lint");
  await start(t, site, { settings: {} });
  await findings();
  assert.equal(startedLast(), path.join(programs, "isbdm-lint"));
  assert.match(state.log, /isbdm-lint is too old/);
});

test("a setting that names no program is not passed over", async (t) => {
  computerWith(t, { "isbdm-lint": `exec "${LINTER}" "$@"` });
  await start(t, new Site(t), { settings: { "isbdm-lint.path": "tools/linter" } });
  await message(/^tools\/linter was not found\. Correct the setting/);
  assert.doesNotMatch(state.log, /Starting/);
});

const pythonThatSays = (version, hasVenv) => `echo '${JSON.stringify({ version, hasVenv })}'`;
for (const [programs, expected] of [
  [{}, /needs Python 3\.11 or later, and none was found\. Get it from python\.org/],
  [{ python3: "exit 1", "python3.9": pythonThatSays("3.9", true) }, /this computer has 3\.9\./],
  [{ python3: pythonThatSays("3.12", false) }, /install the package python3\.12-venv/],
  [{ python3: pythonThatSays("3.9", true), "python3.13": pythonThatSays("3.13", true) }, /Install the one/],
]) {
  test(`with the Pythons [${Object.keys(programs)}], the message is ${expected}`, async (t) => {
    computerWith(t, programs);
    await start(t, new Site(t), { settings: {} });
    await message(expected);
  });
}

test("on Windows, a Python that is not on the PATH yet is found, before the Store's", (t) => {
  const programs = computerWith(t, { "WindowsApps/python.exe": "", "Programs/Python/Python313/python.exe": "" });
  Object.assign(process.env, { LOCALAPPDATA: programs, PATH: path.join(programs, "WindowsApps") });
  const platform = Object.getOwnPropertyDescriptor(process, "platform");
  Object.defineProperty(process, "platform", { value: "win32" });
  t.after(() => Object.defineProperty(process, "platform", platform));
  const found = pythonCandidates().map((file) => path.relative(programs, file));
  assert.deepEqual(found, ["Programs/Python/Python313/python.exe", "WindowsApps/python.exe"]);
  assert.equal(linterIn("own"), path.join("own", "Scripts", "isbdm-lint.exe"));
});
