// The extension, at work on a copy of the example site with the real language client and the real linter.
//
// ISBDM_LINT names another linter than the one in .venv, and EXTENSION the main file of another extension.

const assert = require("node:assert/strict");
const childProcess = require("node:child_process");
const fs = require("node:fs");
const Module = require("node:module");
const os = require("node:os");
const path = require("node:path");
const { setTimeout: sleep } = require("node:timers/promises");
const { reset, state, vscode } = require("./vscode");

const EXTENSION_FOLDER = path.join(__dirname, "..");
const REPOSITORY = path.join(EXTENSION_FOLDER, "..", "..");
const LINTER = process.env.ISBDM_LINT ?? path.join(REPOSITORY, ".venv", "bin", "isbdm-lint");

const load = Module._load;
Module._load = (name, ...rest) => (name === "vscode" ? vscode : load(name, ...rest));

let interruption;
const spawn = childProcess.spawn;
childProcess.spawn = (...args) => {
  const server = spawn(...args);
  const emit = server.stdout.emit.bind(server.stdout);
  server.stdout.emit = (event, chunk) => {
    if (event === "data" && chunk.includes('"documentChanges"')) {
      interruption?.();
    }
    return emit(event, chunk);
  };
  return server;
};

const extension = require(process.env.EXTENSION ?? "../src/extension");

/** Do something at the worst moment: when the linter has worked out some edits, and they are on their way. */
function whileEditsTravel(action, times = 1) {
  interruption = () => times-- > 0 && action();
}

function temporaryFolder(test) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "isbdm lint ")));
  test.after(async () => {
    await extension.deactivate();
    fs.rmSync(folder, { recursive: true });
  });
  return folder;
}

class Site {
  constructor(test) {
    this.folder = temporaryFolder(test);
    fs.cpSync(path.join(REPOSITORY, "example"), this.folder, { recursive: true });
  }
  read(file) {
    return fs.readFileSync(path.join(this.folder, file), "utf8");
  }
  write(file, text) {
    fs.mkdirSync(path.dirname(path.join(this.folder, file)), { recursive: true });
    // The file is replaced in one step, since the server may be looking.
    fs.writeFileSync(`${this.folder}.new`, text);
    fs.renameSync(`${this.folder}.new`, path.join(this.folder, file));
  }
  edit(file, change) {
    this.write(file, change(this.read(file)));
  }
  /** Return the text of every file, by its path. */
  files() {
    const isFile = (file) => fs.statSync(path.join(this.folder, file)).isFile();
    const files = fs.readdirSync(this.folder, { recursive: true }).filter(isFile);
    return Object.fromEntries(files.map((file) => [file, this.read(file)]));
  }
  /** Return the files as the command line would leave them. */
  filesAfter(test, ...args) {
    const twin = new Site(test);
    Object.entries(this.files()).forEach(([file, text]) => twin.write(file, text));
    childProcess.spawnSync(LINTER, [...args, "--no-cache"], { cwd: twin.folder });
    assert.notDeepEqual(twin.files(), this.files());
    return twin.files();
  }
}

/** Open a window on a site, and wait for the extension to start. */
async function start(test, site, { settings = { "isbdm-lint.path": LINTER }, storage, extensionPath } = {}) {
  await extension.deactivate();
  interruption = undefined;
  process.env.XDG_CACHE_HOME = temporaryFolder(test);
  reset(site.folder, settings);
  await extension.activate({
    subscriptions: [],
    extensionPath: extensionPath ?? EXTENSION_FOLDER,
    globalStorageUri: vscode.Uri.file(storage ?? temporaryFolder(test)),
  });
}

async function until(look) {
  for (let turn = 0; turn < 6000; turn++) {
    const seen = look();
    if (seen) {
      return seen;
    }
    await sleep(20);
  }
  assert.fail(`Waited in vain for ${look}\n${JSON.stringify(state.messages)}\n${state.log}`);
}

/** Wait for a message, and take it off the screen. */
async function message(pattern) {
  const found = await until(() => state.messages.find(({ text }) => pattern.test(text)));
  state.messages.splice(state.messages.indexOf(found), 1);
  return found;
}

function findings() {
  return until(() => [...state.diagnostics.values()].flat().length);
}

module.exports = { EXTENSION_FOLDER, LINTER, Site, findings, message, start, temporaryFolder, whileEditsTravel };
