// Starts `isbdm-lint --lsp`, which does the thinking, and connects it to VS Code's commands.

const vscode = require("vscode");
const { LanguageClient, RevealOutputChannelOn } = require("vscode-languageclient/node");
const { Changes } = require("./changes");
const { Moves } = require("./moves");
const { makeReviewersPage } = require("./review");
const { Setup } = require("./setup");

const NAME = "ISBDM Lint";
const CHECKED_EDITS = "isbdmLintCheckedEdits";
const FILES = [
  "**/*.{md,mdx}",
  "**/{docusaurus.config,sidebars*}.{ts,mts,cts,js,mjs,cjs,json}",
  "**/{_category_,*-sidebars,tags,authors}.{json,yml,yaml}",
];

let client;
let commandOfClient;
let output;
let changes;
let setup;
let lastStart = Promise.resolve();

function activate(context) {
  output = vscode.window.createOutputChannel(NAME);
  changes = new Changes(runningClient, output);
  setup = new Setup(context, output, restart);
  const moves = new Moves(changes);
  const { registerCommand } = vscode.commands;
  context.subscriptions.push(
    output,
    registerCommand("isbdm-lint.fixPage", () => changes.fix({ uri: uriInUse(), wholeSite: false })),
    registerCommand("isbdm-lint.fixSite", () => changes.fix({ uri: uriInUse(), wholeSite: true })),
    registerCommand("isbdm-lint.makeReviewersPage", () => makeReviewersPage(runningLinter, uriInUse(), output)),
    registerCommand("isbdm-lint.restart", restart),
    // These two are what the entries of the light bulb's menu run.
    registerCommand("isbdm-lint.fixAll", (request, isSaving) => changes.fix(request, isSaving)),
    registerCommand("isbdm-lint.quickFix", (edit, digests, page) => changes.quickFix(edit, digests, page)),
    vscode.workspace.onDidRenameFiles((event) => client && moves.follow(event.files)),
    vscode.workspace.onDidChangeTextDocument((event) => changes.noteTextChange(event)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("isbdm-lint") && restart()),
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

function restart() {
  lastStart = lastStart
    .then(deactivate)
    .then(() => vscode.workspace.isTrusted && setup.startLinter(startClient))
    .catch((error) => output.appendLine(String(error)));
  return lastStart;
}

async function runningClient() {
  await lastStart;
  if (!client?.isRunning()) {
    throw new Error(`The linter is not running. Press F1, and choose "${NAME}: Restart".`);
  }
  return client;
}

/** Return the language client once it has started, and the program that it runs. */
async function runningLinter() {
  return { client: await runningClient(), command: commandOfClient };
}

/** Start a linter, and return whether it says which text each edit is for. One that does not is stopped again. */
async function startClient(command) {
  output.appendLine(`Starting ${command}`);
  commandOfClient = command;
  client = new LanguageClient("isbdm-lint", NAME, { command, args: ["--lsp"] }, clientOptions());
  client.registerFeature({
    fillClientCapabilities(capabilities) {
      capabilities.experimental = { [CHECKED_EDITS]: true };
    },
    initialize() {},
    getState: () => ({ kind: "static" }),
    clear() {},
  });
  await client.start();
  if (client.initializeResult.capabilities.experimental?.[CHECKED_EDITS]) {
    return true;
  }
  await deactivate();
  return false;
}

/** VS Code would apply an edit that it is handed to whatever text is there by then. So it is handed none. */
function clientOptions() {
  return {
    documentSelector: FILES.map((pattern) => ({ scheme: "file", pattern })),
    initializationOptions: { sites: vscode.workspace.getConfiguration("isbdm-lint").get("sites") },
    outputChannel: output,
    revealOutputChannelOn: RevealOutputChannelOn.Never,
    middleware: {
      async provideCodeActions(document, range, context, token, next) {
        const isAutomatic = context.triggerKind === vscode.CodeActionTriggerKind.Automatic;
        const isSaving = isAutomatic && context.only !== undefined;
        if (isSaving && changes.isSaving(document)) {
          return [];
        }
        const actions = await next(document, range, context, token);
        return actions?.map((action) => asCommand(action, document, isSaving));
      },
      resolveCodeAction: (action) => action,
      async provideRenameEdits(document, position, title) {
        await changes.rename(document, position, title);
        return new vscode.WorkspaceEdit();
      },
      workspace: { willRenameFiles: async () => undefined },
    },
  };
}

function asCommand(action, document, isSaving) {
  const { title, edit, data } = action;
  if (edit) {
    const page = document.uri.toString();
    action.command = { title, command: "isbdm-lint.quickFix", arguments: [edit, data.digests, page] };
  } else {
    action.command = { title, command: "isbdm-lint.fixAll", arguments: [data, isSaving] };
  }
  action.edit = undefined;
  return action;
}

/** Return the file that is being edited or, with none in view, the open folder. */
function uriInUse() {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const document = editors.find((editor) => editor?.document.uri.scheme === "file")?.document;
  return String(document?.uri ?? vscode.workspace.workspaceFolders?.[0]?.uri ?? "");
}

module.exports = { activate, deactivate };
