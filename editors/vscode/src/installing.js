// The extension's own copy of the linter: the wheel that it carries, installed in a virtual environment.
//
// Each attempt has a new folder, which counts only once it is marked as ready. So an install that fails, is cut short
// or runs in two windows at once spoils nothing.

const { execFile } = require("node:child_process");
const { createHash } = require("node:crypto");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { promisify } = require("node:util");
const { linterIn, namesIn, pythonCandidates, pythonIn } = require("./locating");

const run = promisify(execFile);
const OLDEST_PYTHON = "3.11";
const PROBE = `
import importlib.util, json, sys
has_venv = all(importlib.util.find_spec(name) for name in ("venv", "ensurepip"))
print(json.dumps({"version": "%d.%d" % sys.version_info[:2], "hasVenv": has_venv}))
`;
const PIP_INSTALL = ["-m", "pip", "install", "--prefer-binary", "--no-input", "--disable-pip-version-check"];
const GIVE_UP_SOON = ["--retries", "2", "--timeout", "20"];
const PREFIX = "linter-";
const READY = "ready";
const DAY_MS = 24 * 60 * 60 * 1000;

/** Return `{ python }`, one that the linter can be installed with, or else `{ lack }`, which says what to install. */
async function findPython() {
  const needed = `Python ${OLDEST_PYTHON} or later`;
  let tooOld;
  let withoutVenv;
  for (const python of pythonCandidates()) {
    const facts = await probe(python);
    if (!facts) {
      continue;
    }
    if (facts.version.localeCompare(OLDEST_PYTHON, "en", { numeric: true }) < 0) {
      tooOld ??= facts.version;
    } else if (facts.hasVenv) {
      return { python };
    } else {
      withoutVenv ??= facts.version;
    }
  }
  if (withoutVenv) {
    const cure = `On Debian or Ubuntu, install the package python${withoutVenv}-venv.`;
    return { lack: `The linter needs Python's venv module, which your Python ${withoutVenv} lacks. ${cure}` };
  }
  const found = tooOld ? `this computer has ${tooOld}` : "none was found";
  return { lack: `The linter needs ${needed}, and ${found}. Get it from python.org, and then try again.` };
}

async function probe(python) {
  try {
    const { stdout } = await run(python, ["-c", PROBE], { cwd: os.homedir(), timeout: 20_000, windowsHide: true });
    return JSON.parse(stdout);
  } catch {
    return undefined;
  }
}

class OwnLinter {
  /** `wheelFolder` is in the extension, and `storage` is the folder that VS Code gives it for its data. */
  constructor(wheelFolder, storage) {
    this.storage = storage;
    const name = namesIn(wheelFolder).find((name) => name.endsWith(".whl"));
    this.wheel = name && path.join(wheelFolder, name);
    // Two builds may share a version number, so the content tells them apart.
    this.digest = this.wheel && createHash("sha256").update(fs.readFileSync(this.wheel)).digest("hex");
  }

  /** Return the copies that are ready, the newest first. `isCurrent` is false for those of another extension. */
  copies() {
    const copies = [];
    for (const folder of this.folders()) {
      const marker = path.join(folder, READY);
      if (fs.existsSync(marker)) {
        const isCurrent = fs.readFileSync(marker, "utf8") === this.digest;
        copies.push({ folder, command: linterIn(folder), isCurrent, time: fs.statSync(marker).mtimeMs });
      }
    }
    return copies.sort((one, other) => other.time - one.time);
  }

  folders() {
    const names = namesIn(this.storage).filter((name) => name.startsWith(PREFIX));
    return names.map((name) => path.join(this.storage, name));
  }

  /** Install the wheel with a Python. `say` is told each step, `log` gets pip's output, and `signal` cancels. */
  async install(python, { say, log, signal }) {
    fs.mkdirSync(this.storage, { recursive: true });
    const folder = fs.mkdtempSync(path.join(this.storage, PREFIX));
    const step = (command, args) => {
      const running = run(command, args, { cwd: folder, signal, windowsHide: true, maxBuffer: Infinity });
      running.child.stderr.on("data", log);
      running.child.stdout.on("data", (text) => {
        log(text);
        sayPipStep(text, say);
      });
      return running;
    };
    try {
      say("Preparing a folder for it");
      await step(python, ["-I", "-m", "venv", folder]);
      await step(pythonIn(folder), ["-I", "-u", ...PIP_INSTALL, ...GIVE_UP_SOON, this.wheel]);
      await step(linterIn(folder), ["--version"]);
      fs.writeFileSync(path.join(folder, READY), this.digest);
    } catch (error) {
      await remove(folder);
      throw error;
    }
    await this.removeOldCopies();
  }

  /** Keep the newest copy, the one before it, which another window may be running, and installs under way. */
  async removeOldCopies() {
    const ready = this.copies().map((copy) => copy.folder);
    const isAbandoned = (folder) => !ready.includes(folder) && Date.now() - fs.statSync(folder).mtimeMs > DAY_MS;
    await Promise.all([...ready.slice(2), ...this.folders().filter(isAbandoned)].map(remove));
  }
}

function sayPipStep(text, say) {
  const library = /^Collecting ([\w.-]+)/m.exec(text);
  if (text.includes("Installing collected packages")) {
    say("Unpacking");
  } else if (library) {
    say(`Fetching ${library[1]}`);
  }
}

/** Windows does not let go of a program that is running. It is then removed after a later install. */
function remove(folder) {
  return fs.promises.rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => undefined);
}

module.exports = { OwnLinter, findPython };
