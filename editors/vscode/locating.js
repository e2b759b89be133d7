// Where the linter is installed.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

const IS_WINDOWS = process.platform === "win32";
const NAME = IS_WINDOWS ? "isbdm-lint.exe" : "isbdm-lint";

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Return the program's full path, or undefined. A setting that names none is not passed over. */
function findLinter(setting, folders) {
  const onPath = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  if (setting && setting !== "isbdm-lint") {
    const file = setting.replace(/^~(?=[\\/])/, os.homedir()).replace(/^\$\{workspaceFolder\}/, ".");
    return (path.isAbsolute(file) ? [file] : folders.map((folder) => path.join(folder, file))).find(isProgram);
  }
  const environments = folders.map((folder) => path.join(folder, ".venv", IS_WINDOWS ? "Scripts" : "bin"));
  const pipx = path.join(os.homedir(), ".local", "bin");
  return [...environments, ...onPath, pipx].map((folder) => path.join(folder, NAME)).find(isProgram);
}

module.exports = { findLinter };
