// The one place where a file is edited, and only if it holds the text that the edit was made for.

const { createHash } = require("node:crypto");
const fs = require("node:fs");
const vscode = require("vscode");

const LABEL = { label: "ISBDM Lint", needsConfirmation: false };

/**
 * Apply an edit as one step that can be undone. `digests` has, by URI, those of the text `before` and `after` it.
 * `before` is null for a file to be created.
 *
 * Return `{ stale }` if nothing was edited, with the URIs that did not fit. Or else return the documents that were
 * `edited`, those of them that `hadUnsavedText`, and those that were `leftOut` at the last moment.
 */
async function applyIfUnchanged(edit, digests) {
  const digestsByUri = new Map(Object.entries(digests).map(([uri, own]) => [vscode.Uri.parse(uri).toString(), own]));
  const uris = [...digestsByUri.keys()];

  // Nothing may be awaited from here to applyEdit. That sends along the versions which the open documents have at this
  // moment, and VS Code refuses the edit if a keystroke is still on its way.
  const stale = uris.filter((uri) => digestOf(presentText(uri)) !== digestsByUri.get(uri).before);
  if (stale.length > 0) {
    return { stale: stale.map((uri) => vscode.Uri.parse(uri)) };
  }
  const hadUnsavedText = uris.map(openDocumentAt).filter((document) => document?.isDirty);
  const outcomes = new OutcomeWatch(digestsByUri);
  try {
    if (uris.length > 0 && !(await vscode.workspace.applyEdit(keepingVersions(edit, digestsByUri)))) {
      return { stale: uris.map((uri) => vscode.Uri.parse(uri)) };
    }
  } finally {
    outcomes.dispose();
  }
  const leftOut = await outcomes.putBackMisfits(hadUnsavedText);
  const edited = uris.map(openDocumentAt).filter((document) => document && !leftOut.includes(document));
  return { edited, hadUnsavedText, leftOut };
}

/**
 * Return the same edit, with a label on each part. VS Code cuts unlabelled edits to the active page into smaller ones,
 * which have no version, and applies those only when it has loaded all the other files.
 */
function keepingVersions(edit, digestsByUri) {
  const labelled = new vscode.WorkspaceEdit();
  for (const [uri, edits] of edit.entries()) {
    if (digestsByUri.get(uri.toString()).before === null) {
      labelled.createFile(uri);
    }
    for (const { range, newText } of edits) {
      labelled.replace(uri, range, newText, LABEL);
    }
  }
  return labelled;
}

/**
 * Watches whether each document comes out as intended. A file that is not open has no version to guard it, and cannot
 * be opened beforehand: VS Code keeps only fifty documents open for extensions.
 */
class OutcomeWatch {
  constructor(digestsByUri) {
    const open = [...digestsByUri.keys()].map(openDocumentAt).filter(Boolean);
    /** The earlier text of each document that has not come out as intended so far. */
    this.misfits = new Map(open.map((document) => [document, document.getText()]));
    this.listeners = [
      vscode.workspace.onDidOpenTextDocument((document) => {
        if (digestsByUri.has(document.uri.toString())) {
          this.misfits.set(document, document.getText());
        }
      }),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        const isWatched = this.misfits.has(document);
        if (isWatched && digestOf(document.getText()) === digestsByUri.get(document.uri.toString()).after) {
          this.misfits.delete(document);
        }
      }),
    ];
  }

  dispose() {
    this.listeners.forEach((listener) => listener.dispose());
  }

  /** Give each document that did not come out as intended its text back, and return those documents. */
  async putBackMisfits(hadUnsavedText) {
    // VS Code may have closed a document meanwhile, and opened its file anew.
    const misfits = [...this.misfits].filter(([document]) => !document.isClosed);
    for (const [document, text] of misfits) {
      let isPutBack = false;
      for (let attempt = 0; attempt < 5 && !isPutBack; attempt++) {
        const edit = new vscode.WorkspaceEdit();
        edit.replace(document.uri, new vscode.Range(0, 0, document.lineCount, 0), text, LABEL);
        isPutBack = await vscode.workspace.applyEdit(edit);
      }
      if (isPutBack && !hadUnsavedText.includes(document)) {
        await document.save();
      }
    }
    return misfits.map(([document]) => document);
  }
}

function openDocumentAt(uri) {
  return vscode.workspace.textDocuments.find((document) => document.uri.toString() === uri);
}

/** Return a file's text in the editor, or else on the disk, or null if it has none. */
function presentText(uri) {
  try {
    return openDocumentAt(uri)?.getText() ?? fs.readFileSync(vscode.Uri.parse(uri).fsPath, "utf8");
  } catch {
    return null;
  }
}

function digestOf(text) {
  if (text === null) {
    return null;
  }
  const unified = text.replace(/^\uFEFF/, "").replace(/\r\n?/g, "\n");
  return createHash("sha256").update(unified, "utf16le").digest("hex");
}

module.exports = { applyIfUnchanged };
