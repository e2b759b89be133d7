// Where the linter and Python are installed. No program is ever sought in the current folder.

const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");

function isWindows() {
  return process.platform === "win32";
}

function linterName() {
  return isWindows() ? "isbdm-lint.exe" : "isbdm-lint";
}

function programsFolderOf(environment) {
  return path.join(environment, isWindows() ? "Scripts" : "bin");
}

/** Return the linter's file in a virtual environment. */
function linterIn(environment) {
  return path.join(programsFolderOf(environment), linterName());
}

/** Return Python's file in a virtual environment. */
function pythonIn(environment) {
  return path.join(programsFolderOf(environment), isWindows() ? "python.exe" : "python");
}

function isProgram(file) {
  try {
    fs.accessSync(file, fs.constants.X_OK);
    return fs.statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Return what a folder holds, or nothing if it cannot be read. */
function namesIn(folder) {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function foldersOnPath() {
  return (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
}

/** Return the program that the setting `isbdm-lint.path` names, or undefined if there is none there. */
function linterNamed(setting, folders) {
  const file = setting.replace(/^~(?=[\\/])/, os.homedir()).replace(/^\$\{workspaceFolder\}/, ".");
  const candidates = path.isAbsolute(file) ? [file] : folders.map((folder) => path.join(folder, file));
  return candidates.find(isProgram);
}

/** Return the linters that the site or the user has installed, the site's first. */
function installedLinters(folders) {
  const ofSites = folders.map((folder) => linterIn(path.join(folder, ".venv")));
  const pipx = path.join(os.homedir(), ".local", "bin");
  const ofUser = [...foldersOnPath(), pipx].map((folder) => path.join(folder, linterName()));
  return [...new Set([...ofSites, ...ofUser])].filter(isProgram);
}

/** Return the files that may be a Python 3, the likeliest first. */
function pythonCandidates() {
  const pattern = isWindows() ? /^(py|python3?)\.exe$/i : /^python3(\.\d+)?$/;
  const files = [];
  for (const folder of new Set([...foldersOnPath(), ...usualPythonFolders()])) {
    const names = namesIn(folder).filter((name) => pattern.test(name));
    files.push(...names.map((name) => path.join(folder, name)));
  }
  // Apple's is too old, and running it may open a dialog.
  const usable = files.filter((file) => !(process.platform === "darwin" && file === "/usr/bin/python3"));
  // The Microsoft Store's may be a stub, and writes to a private copy of the folder that it is given.
  const isFromStore = (file) => file.includes("WindowsApps");
  return [...usable.filter((file) => !isFromStore(file)), ...usable.filter(isFromStore)];
}

/** A Python that was installed a minute ago is not yet on the PATH of a running VS Code. */
function usualPythonFolders() {
  if (process.platform === "darwin") {
    return ["/Library/Frameworks/Python.framework/Versions/Current/bin", "/opt/homebrew/bin", "/usr/local/bin"];
  }
  if (!isWindows()) {
    return [];
  }
  const { LOCALAPPDATA = os.homedir(), ProgramFiles = "C:\\Program Files" } = process.env;
  const folders = [path.join(LOCALAPPDATA, "Python", "bin")];
  for (const parent of [path.join(LOCALAPPDATA, "Programs", "Python"), ProgramFiles]) {
    const names = namesIn(parent).filter((name) => /^Python3/i.test(name));
    folders.push(...names.reverse().map((name) => path.join(parent, name)));
  }
  return folders;
}

module.exports = { installedLinters, linterIn, linterNamed, namesIn, pythonCandidates, pythonIn };
