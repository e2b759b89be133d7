// Which linter is started, and what is offered when there is none.

const { execFile } = require("node:child_process");
const path = require("node:path");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { OwnLinter, findPython } = require("./installing");
const { installedLinters, linterNamed } = require("./locating");

const PYTHON_PAGE = "https://www.python.org/downloads/";

class Setup {
  /** `restart` has the extension look for a linter again. */
  constructor(context, output, restart) {
    this.output = output;
    this.restart = restart;
    this.own = new OwnLinter(path.join(context.extensionPath, "dist"), context.globalStorageUri.fsPath);
    this.isInstalling = false;
  }

  /**
   * Start the first linter that works: the one that the setting names, or else the site's, the user's or our own.
   * `start` takes a program, and returns whether it is new enough. Nothing here waits for a person's answer.
   */
  async startLinter(start) {
    const setting = vscode.workspace.getConfiguration("isbdm-lint").get("path");
    const folders = (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath);
    if (setting && setting !== "isbdm-lint") {
      const command = linterNamed(setting, folders);
      const problem = command ? await this.problemInStarting(command, start) : `${setting} was not found.`;
      if (problem) {
        this.offerSetting(problem);
      }
      return;
    }
    const copies = this.own.copies();
    const current = copies.filter((copy) => copy.isCurrent).map((copy) => copy.command);
    let firstProblem;
    for (const command of [...installedLinters(folders), ...current]) {
      const problem = await this.problemInStarting(command, start);
      if (!problem) {
        return;
      }
      firstProblem ??= problem;
    }
    // The copy of an earlier extension serves until the new one is in place, however long that takes.
    const earlier = copies.find((copy) => !copy.isCurrent);
    const hasEarlier = earlier !== undefined && !(await this.problemInStarting(earlier.command, start));
    this.offerInstall(firstProblem, { isUpgrade: earlier !== undefined && current.length === 0, hasEarlier });
  }

  /** Start a linter. Return nothing if it runs, or else a sentence that says why it does not. */
  async problemInStarting(command, start) {
    let problem;
    try {
      const { stdout } = await promisify(execFile)(command, ["--help"], { timeout: 60_000, windowsHide: true });
      if (stdout.includes("--lsp") && (await start(command))) {
        return undefined;
      }
      problem = `${command} is too old for this extension.`;
    } catch (error) {
      this.output.appendLine(String(error));
      problem = `${command} cannot be run.`;
    }
    this.output.appendLine(problem);
    return problem;
  }

  async offerSetting(problem) {
    const message = `${problem} Correct the setting isbdm-lint.path, or empty it.`;
    const answer = await vscode.window.showErrorMessage(message, "Open the Setting", "Try Again");
    if (answer === "Try Again") {
      this.restart();
    } else if (answer) {
      vscode.commands.executeCommand("workbench.action.openSettings", "isbdm-lint.path");
    }
  }

  /** Install our own copy once that is agreed to. Whoever has agreed before is not asked again for an upgrade. */
  async offerInstall(problem, { isUpgrade, hasEarlier }) {
    if (!this.own.wheel) {
      this.offerSetting(problem ?? "The program isbdm-lint was not found.");
      return;
    }
    const { python, lack } = await findPython();
    if (!python) {
      const answer = await vscode.window.showErrorMessage(lack, "Get Python", "Try Again");
      if (answer === "Get Python") {
        vscode.env.openExternal(vscode.Uri.parse(PYTHON_PAGE));
        await this.offerRestart("When Python is installed, go on here.", "Go On");
      } else if (answer) {
        this.restart();
      }
      return;
    }
    const question =
      `${problem ?? "ISBDM Lint needs its linter to check your pages."} ` +
      "Install the one that comes with the extension? That takes a minute and the internet, and changes nothing else.";
    // Only an error stays on the screen until it is answered.
    if (isUpgrade || (await vscode.window.showErrorMessage(question, "Install"))) {
      await this.install(python, hasEarlier);
    }
  }

  async offerRestart(message, button) {
    if (await vscode.window.showWarningMessage(message, button)) {
      this.restart();
    }
  }

  async install(python, hasEarlier) {
    if (this.isInstalling) {
      return;
    }
    this.isInstalling = true;
    const abort = new AbortController();
    const location = vscode.ProgressLocation.Notification;
    const options = { title: "Installing the linter", location, cancellable: true };
    let failure;
    try {
      await vscode.window.withProgress(options, (progress, cancellation) => {
        cancellation.onCancellationRequested(() => abort.abort());
        const say = (message) => progress.report({ message });
        return this.own.install(python, { say, log: (text) => this.output.append(text), signal: abort.signal });
      });
    } catch (error) {
      failure = error;
    }
    this.isInstalling = false;
    if (!failure) {
      await this.restart();
      vscode.window.showInformationMessage("The linter is installed. Its findings are under View, Problems.");
    } else if (!abort.signal.aborted) {
      this.output.appendLine(String(failure).split("\n")[0]);
      await this.reportFailedInstall(python, hasEarlier);
    }
  }

  async reportFailedInstall(python, hasEarlier) {
    const what = hasEarlier ? "upgraded, so the earlier one goes on checking your pages" : "installed";
    const message =
      `The linter could not be ${what}. It fetches its libraries from pypi.org, so see that you are online. ` +
      "The log says what went wrong.";
    const answer = await vscode.window.showErrorMessage(message, "Try Again", "Show the Log");
    if (answer === "Try Again") {
      await this.install(python, hasEarlier);
    } else if (answer) {
      this.output.show(true);
      await this.reportFailedInstall(python, hasEarlier);
    }
  }
}

module.exports = { Setup };
