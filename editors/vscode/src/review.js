// Makes the reviewers' page, as `--since REF --format html --output FILE` does in a terminal.

const { execFile } = require("node:child_process");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { promisify } = require("node:util");
const vscode = require("vscode");

const QUESTION = "What shall your pages be compared with?";
const ANOTHER = { label: "Another branch, tag or commit…" };
const ERRORS_REMAIN = 1;

/** Ask what to compare the site of a file with and where to save the page, make it, and say how that went. */
async function makeReviewersPage(runningLinter, uri, output) {
  try {
    const { client, command } = await runningLinter();
    const { folder, mainBranch, tags } = await client.sendRequest("isbdm-lint/comparisons", { uri });
    if (!(await offerToSave())) {
      return;
    }
    const since = await askForComparison(mainBranch, tags);
    const file = since && (await askForFile(folder));
    if (!file) {
      return;
    }
    const run = { command, folder, since, file: file.fsPath };
    const options = { title: "Making the page", location: vscode.ProgressLocation.Notification, cancellable: true };
    const hasErrors = await vscode.window.withProgress(options, (_, cancel) => runLinter(run, cancel, output));
    announce(file, since, hasErrors);
  } catch (error) {
    if (error.name !== "AbortError") {
      vscode.window.showErrorMessage(`The page was not made: ${error.message}`);
    }
  }
}

/** The linter reads the disk, so have unsaved typing saved first. Return whether to go on. */
async function offerToSave() {
  const unsaved = vscode.workspace.textDocuments.filter(({ isDirty, uri }) => isDirty && uri.scheme === "file");
  if (unsaved.length === 0) {
    return true;
  }
  const question = "Some of your changes are not saved, and the page shows only those that are.";
  if (!(await vscode.window.showWarningMessage(question, { modal: true }, "Save All and Go On"))) {
    return false;
  }
  for (const document of unsaved) {
    if (!(await document.save()) && document.isDirty) {
      throw new Error(`${vscode.workspace.asRelativePath(document.uri)} could not be saved.`);
    }
  }
  return true;
}

/** Return the branch, tag or commit that is chosen, or nothing if the question is dismissed. */
async function askForComparison(mainBranch, tags) {
  const choices = tags.map((tag) => ({ label: tag, description: "all that has changed since this tag" }));
  if (mainBranch) {
    choices.unshift({ label: mainBranch, description: "the main branch: shows your own changes" });
  }
  const choice = await vscode.window.showQuickPick([...choices, ANOTHER], { title: QUESTION });
  if (choice !== ANOTHER) {
    return choice?.label;
  }
  const typed = await vscode.window.showInputBox({ title: QUESTION, prompt: "Type a branch, a tag or a commit." });
  return typed?.trim();
}

/** The home folder keeps the page out of the next commit. But from another machine, only the Explorer can fetch it. */
function askForFile(siteFolder) {
  const folder = vscode.env.remoteName ? siteFolder : os.homedir();
  return vscode.window.showSaveDialog({
    title: "Save the page for the review group",
    defaultUri: vscode.Uri.file(path.join(folder, "review.html")),
    filters: { "Web page": ["html"] },
  });
}

/** Have the page written, and return whether the site has errors. Or else throw an error that says why it was not. */
async function runLinter({ command, folder, since, file }, cancellation, output) {
  const abort = new AbortController();
  cancellation.onCancellationRequested(() => abort.abort());
  const args = [`--since=${since}`, "--format=html", `--output=${file}`];
  const env = { ...process.env, PYTHONIOENCODING: "utf-8" };
  const writtenBefore = timeOfWriting(file);
  try {
    await promisify(execFile)(command, args, { cwd: folder, env, signal: abort.signal, windowsHide: true });
    return false;
  } catch (error) {
    // Python also ends with this status when it cannot start the linter.
    if (error.code === ERRORS_REMAIN && timeOfWriting(file) !== writtenBefore) {
      return true;
    }
    if (!error.stderr || abort.signal.aborted) {
      throw error;
    }
    output.append(error.stderr);
    throw new Error(reasonIn(error.stderr));
  }
}

function timeOfWriting(file) {
  return fs.existsSync(file) ? fs.statSync(file).mtimeMs : undefined;
}

/** Return the linter's complaint without the option that it begins with, which nobody has typed here. */
function reasonIn(stderr) {
  const complaint = /^isbdm-lint: error: (?:--since |--output )?(.+)/m.exec(stderr);
  return complaint ? complaint[1] : stderr.trim().split("\n").at(-1);
}

async function announce(file, since, hasErrors) {
  const sentences = [`The page of changes since ${since} is saved as ${file.fsPath}.`];
  if (hasErrors) {
    sentences.push("It also lists errors that are still to be mended.");
  }
  if (await vscode.window.showInformationMessage(sentences.join(" "), "Show the File")) {
    vscode.commands.executeCommand(vscode.env.remoteName ? "revealInExplorer" : "revealFileInOS", file);
  }
}

module.exports = { makeReviewersPage };
