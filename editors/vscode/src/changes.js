// A change from beginning to end: ask the linter for it, make it, save the files, and say what was done.

const { randomUUID } = require("node:crypto");
const { setTimeout: sleep } = require("node:timers/promises");
const vscode = require("vscode");
const { WorkDoneProgress } = require("vscode-languageclient/node");
const { applyIfUnchanged } = require("./applying");

const MOST_ATTEMPTS = 5;
const PAUSE_MS = 600;
const MOST_NAMED = 3;

class Changes {
  /** `runningClient` gives the language client once it has started, or throws an error that says why not. */
  constructor(runningClient, output) {
    this.runningClient = runningClient;
    this.output = output;
    this.beingSaved = new Set();
    /** The old URIs of the files that a change is moving. They need nothing more. */
    this.beingMoved = new Set();
    /** The URIs of the files that changes have edited. */
    this.editedUris = new Set();
    this.undone = new Set();
  }

  /** Undo takes a change back in all its files, and saves none. Offer to, once it has come to rest. */
  async noteTextChange({ document, reason }) {
    const isInView = vscode.window.visibleTextEditors.some((editor) => editor.document === document);
    const isUndoOrRedo = reason !== undefined;
    if (!isUndoOrRedo || isInView || !this.editedUris.has(document.uri.toString())) {
      return;
    }
    const isFirst = this.undone.size === 0;
    this.undone.add(document);
    if (isFirst) {
      const tabsBefore = allTabs();
      await pauseInTyping(PAUSE_MS);
      const inView = vscode.window.visibleTextEditors.map((editor) => editor.document);
      const documents = [...this.undone, ...inView.filter((shown) => this.editedUris.has(shown.uri.toString()))];
      this.undone.clear();
      const unsaved = documents.filter(isUnsaved);
      await this.report({ summary: unsaved.length > 0 ? "That reached several files." : "", unsaved });
      await closeTabsOpenedFor(unsaved, tabsBefore);
    }
  }

  /** Whether a change is saving this document, so that it is to get no other fixes on the way. */
  isSaving(document) {
    return this.beingSaved.has(document);
  }

  /** Make the safe fixes of a page or a site. A page that is fixed alone is left for its editor to save. */
  async fix(request, isSaving = false) {
    try {
      const outcome = await this.make("Making the safe fixes", () => ({ fix: request }), {
        leaveUnsaved: request.wholeSite ? undefined : request.uri,
        isQuiet: isSaving,
      });
      this.report(isSaving ? { ...outcome, summary: "" } : outcome);
    } catch (error) {
      this.reportFailure("No fix was made", error, () => this.fix(request));
    }
  }

  /** Give a new title to the page whose title or label is at a position. */
  async rename(document, { line, character }, title) {
    const client = await this.runningClient();
    const place = { uri: document.uri.toString(), position: { line, character } };
    await this.renamePage(await client.sendRequest("isbdm-lint/pageToRename", place), title);
  }

  async renamePage(uri, title) {
    try {
      this.report(await this.make("Changing the title", () => ({ rename: { uri, title } })));
    } catch (error) {
      this.reportFailure("The title was not changed", error, () => this.renamePage(uri, title));
    }
  }

  /** Make a fix that was chosen on a page. If it edits another file, that is saved and named. */
  async quickFix(edit, digests, pageUri) {
    const tabsBefore = allTabs();
    const applied = await applyIfUnchanged(edit, digests);
    if (applied.stale) {
      const advice = "Save your changes, and choose the fix again.";
      const reason = `${namesOf(applied.stale)} is not as it was when the fix was worked out`;
      vscode.window.showWarningMessage(`The fix was not made: ${reason}. ${advice}`);
      return;
    }
    const others = applied.edited.filter((document) => !isSameUri(document.uri, pageUri));
    const unsaved = await this.saveEdited(applied, pageUri, tabsBefore);
    const summary = others.length > 0 ? `Edited ${namesOf(others.map((document) => document.uri))}.` : "";
    this.report({ summary, warnings: warningsOf(applied), unsaved });
  }

  /**
   * Ask for a change and make it, with progress. If a text has changed meanwhile, wait for a pause and ask again.
   * `request` gives what to ask for. An answer is dropped if it would ask for something else by then.
   * Return what `report` takes, or throw an error that says why nothing was changed.
   */
  make(title, request, { leaveUnsaved, isQuiet } = {}) {
    const location = isQuiet ? vscode.ProgressLocation.Window : vscode.ProgressLocation.Notification;
    return vscode.window.withProgress({ title, location, cancellable: true }, async (progress, cancellation) => {
      const client = await this.runningClient();
      const tabsBefore = allTabs();
      let stale = [];
      for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        if (stale.length > 0) {
          progress.report({ message: "Waiting for a pause in the typing" });
          await pauseInTyping(PAUSE_MS * attempt, cancellation);
          requireNotCancelled(cancellation);
        }
        const asked = request();
        const proposal = await ask(client, asked, progress);
        const steps = proposal.edit.documentChanges;
        const textSteps = steps.filter((step) => step.kind !== "rename");
        const edit = await client.protocol2CodeConverter.asWorkspaceEdit({ documentChanges: textSteps });
        requireNotCancelled(cancellation);
        if (JSON.stringify(request()) !== JSON.stringify(asked)) {
          continue;
        }
        progress.report({ message: "Editing the files" });
        const applied = await applyIfUnchanged(edit, proposal.digests);
        if (!applied.stale) {
          progress.report({ message: "Saving" });
          const unsaved = await this.saveEdited(applied, leaveUnsaved, tabsBefore);
          const failures = await this.moveFiles(steps.filter((step) => step.kind === "rename"));
          return { ...proposal, warnings: [...warningsOf(applied), ...failures, ...proposal.warnings], unsaved, asked };
        }
        stale = applied.stale;
      }
      throw new Error(`${namesOf(stale) || "The files"} kept changing, had unsaved changes, or could not be written.`);
    });
  }

  /**
   * Save the edited documents, but not those that held unsaved typing, nor the one at `leaveUnsaved`.
   * Return the others that are still unsaved.
   */
  async saveEdited({ edited, hadUnsavedText }, leaveUnsaved, tabsBefore) {
    const documents = edited.filter((document) => !isSameUri(document.uri, leaveUnsaved));
    const ours = documents.filter((document) => !hadUnsavedText.includes(document));
    edited.forEach((document) => this.editedUris.add(document.uri.toString()));
    const failed = await this.save(ours);
    await closeTabsOpenedFor(ours, tabsBefore);
    return [...failed, ...documents.filter((document) => hadUnsavedText.includes(document))].filter(isUnsaved);
  }

  /** Save some documents, and return those that could not be. */
  async save(documents) {
    const failed = [];
    const saveOne = async (document) => {
      this.beingSaved.add(document);
      const trySaving = () => document.save().then(undefined, () => false);
      // A save that Auto Save overtakes is said to have failed.
      const isSaved = (await trySaving()) || (await trySaving());
      this.beingSaved.delete(document);
      if (!isSaved && isUnsaved(document)) {
        failed.push(document);
      }
    };
    await Promise.all(documents.map(saveOne));
    return failed;
  }

  /** Move the files that go along with a change, and return a warning for each that could not be moved. */
  async moveFiles(steps) {
    const warnings = [];
    for (const step of steps) {
      const from = vscode.Uri.parse(step.oldUri);
      const to = vscode.Uri.parse(step.newUri);
      const edit = new vscode.WorkspaceEdit();
      edit.renameFile(from, to);
      this.beingMoved.add(from.toString());
      if (!(await vscode.workspace.applyEdit(edit))) {
        this.beingMoved.delete(from.toString());
        warnings.push(`${namesOf([from])} could not be moved. Move it to ${namesOf([to])}.`);
      }
    }
    return warnings;
  }

  /** Say what a change has done and what it leaves, with buttons for the whole lists and for saving the rest. */
  async report({ summary = "", warnings = [], details = [], unsaved }) {
    const sentences = [summary];
    const buttons = [];
    if (unsaved.length > 0) {
      sentences.push(`Not saved yet: ${namesOf(unsaved.map((document) => document.uri))}.`);
      buttons.push("Save");
    }
    if (details.length > 0) {
      this.output.appendLine(["", summary, ...details].join("\n"));
      buttons.push("Show Details");
    }
    const message = [...sentences, ...warnings].filter(Boolean).join(" ");
    if (!message) {
      return;
    }
    const needsAttention = warnings.length > 0 || unsaved.length > 0;
    const show = needsAttention ? vscode.window.showWarningMessage : vscode.window.showInformationMessage;
    const answer = await show(message, ...buttons);
    if (answer === "Save") {
      this.report({ unsaved: await this.save(unsaved) });
    } else if (answer === "Show Details") {
      this.output.show(true);
      this.report({ unsaved: unsaved.filter(isUnsaved) });
    }
  }

  async reportFailure(whatFailed, error, tryAgain) {
    if (await vscode.window.showErrorMessage(`${whatFailed}: ${error.message}`, "Try Again")) {
      tryAgain();
    }
  }
}

/** Ask the linter for a proposal, and pass on how far it has come. */
async function ask(client, request, progress) {
  const workDoneToken = randomUUID();
  const listening = client.onProgress(WorkDoneProgress.type, workDoneToken, ({ message, title }) => {
    progress.report({ message: message ?? title });
  });
  try {
    return await client.sendRequest("isbdm-lint/propose", { ...request, workDoneToken });
  } finally {
    listening.dispose();
  }
}

function requireNotCancelled(cancellation) {
  if (cancellation.isCancellationRequested) {
    throw new Error("You cancelled it.");
  }
}

function warningsOf({ leftOut }) {
  const names = namesOf(leftOut.map((document) => document.uri));
  return names ? [`Left as it was, because of a change at that very moment: ${names}. See the findings there.`] : [];
}

async function pauseInTyping(milliseconds, cancellation) {
  let hasTyped = true;
  const listening = vscode.workspace.onDidChangeTextDocument((event) => {
    hasTyped ||= event.document.uri.scheme === "file";
  });
  while (hasTyped && !cancellation?.isCancellationRequested) {
    hasTyped = false;
    await sleep(milliseconds);
  }
  listening.dispose();
}

/** Auto Save may have saved and closed a document, whose last known state then stays as it was. */
function isUnsaved(document) {
  return document.isDirty && !document.isClosed;
}

function allTabs() {
  return vscode.window.tabGroups.all.flatMap((group) => group.tabs);
}

/** VS Code gives each document a tab when it has been unsaved for a moment. Nobody asked for those. */
async function closeTabsOpenedFor(documents, tabsBefore) {
  const uriOf = (tab) => tab.input?.uri?.toString();
  const wereOpen = new Set(tabsBefore.map(uriOf));
  const saved = new Set(documents.filter((document) => !isUnsaved(document)).map(({ uri }) => uri.toString()));
  const unasked = allTabs().filter((tab) => saved.has(uriOf(tab)) && !wereOpen.has(uriOf(tab)));
  const unseen = unasked.filter((tab) => !tab.isActive || tabsBefore.length === 0);
  if (unseen.length > 0) {
    await vscode.window.tabGroups.close(unseen, true).then(undefined, () => false);
  }
}

function isSameUri(uri, text) {
  return text !== undefined && uri.toString() === vscode.Uri.parse(text).toString();
}

function namesOf(uris) {
  const names = uris.slice(0, MOST_NAMED).map((uri) => vscode.workspace.asRelativePath(uri));
  const others = uris.length - names.length;
  return others > 0 ? `${names.join(", ")} and ${others} more` : names.join(", ");
}

module.exports = { Changes };
