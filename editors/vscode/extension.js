// Starts `isbdm-lint --lsp`, which does all the work.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient, RevealOutputChannelOn } = require("vscode-languageclient/node");
const { findLinter } = require("./locating");

const NAME = "ISBDM Lint";
const INSTALL = 'Install Python 3.11 or later and pipx, then run "pipx install --force ." in a clone of isbdm-lint.';
const FILES = [
  "**/*.{md,mdx}",
  "**/{docusaurus.config,sidebars*}.{ts,mts,cts,js,mjs,cjs,json}",
  "**/{_category_,*-sidebars,tags,authors}.{json,yml,yaml}",
];

let client;
let output;
let lastStart = Promise.resolve();

function restart() {
  lastStart = lastStart
    .then(deactivate)
    .then(start)
    .catch((error) => output.appendLine(String(error)));
  return lastStart;
}

async function start() {
  if (!vscode.workspace.isTrusted) {
    return;
  }
  const setting = vscode.workspace.getConfiguration("isbdm-lint").get("path");
  const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
  const command = findLinter(setting, folders);
  const problem = command ? await problemWith(command) : `${setting || "The program isbdm-lint"} was not found.`;
  if (problem) {
    offerHelp(problem);
    return;
  }
  output.appendLine(`Starting ${command}`);
  client = new LanguageClient(
    "isbdm-lint",
    NAME,
    { command, args: ["--lsp"] },
    {
      documentSelector: FILES.map((pattern) => ({ scheme: "file", pattern })),
      outputChannel: output,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
    },
  );
  await client.start();
}

async function problemWith(command) {
  try {
    const { stdout } = await promisify(execFile)(command, ["--help"], { timeout: 60_000 });
    return stdout.includes("--lsp") ? undefined : `${command} is too old to work in an editor.`;
  } catch (error) {
    output.appendLine(String(error));
    return `${command} cannot be run.`;
  }
}

async function offerHelp(problem) {
  const answer = await vscode.window.showErrorMessage(`${problem} ${INSTALL}`, "Try Again", "Say Where It Is");
  if (answer === "Try Again") {
    restart();
  } else if (answer) {
    vscode.commands.executeCommand("workbench.action.openSettings", "isbdm-lint.path");
  }
}

function fix(kind) {
  return vscode.commands.executeCommand("editor.action.sourceAction", { kind: `${kind}.isbdm-lint`, apply: "first" });
}

function activate(context) {
  output = vscode.window.createOutputChannel(NAME);
  context.subscriptions.push(
    output,
    vscode.commands.registerCommand("isbdm-lint.fixPage", () => fix("source.fixAll")),
    vscode.commands.registerCommand("isbdm-lint.fixSite", () => fix("source.fixSite")),
    vscode.commands.registerCommand("isbdm-lint.restart", restart),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("isbdm-lint.path") && restart()),
  );
  if (!vscode.workspace.isTrusted) {
    vscode.window.showInformationMessage(`${NAME} checks no pages until you trust this folder.`);
  }
  return restart();
}

async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) {
    await running.dispose();
  }
}

module.exports = { activate, deactivate };
