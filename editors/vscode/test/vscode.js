// Stands in for VS Code, which cannot be installed from a package registry, under the real language client.
//
// It keeps the habits that matter here. The edits of a code action, a rename or a coming move are applied to whatever
// text is there by then. Those of `applyEdit` are refused if a document changes between the call and its turn,
// but in the active document only if they have a label.

const fs = require("node:fs");
const path = require("node:path");
const { setImmediate: nextTurn } = require("node:timers/promises");
const { minimatch } = require("minimatch");
const { URI } = require("vscode-uri");

class Disposable {
  constructor(dispose = () => {}) {
    this.dispose = dispose;
  }
}

class EventEmitter {
  listeners = new Set();
  event = (listener, self) => {
    const bound = listener.bind(self);
    this.listeners.add(bound);
    return new Disposable(() => this.listeners.delete(bound));
  };
  fire(value) {
    [...this.listeners].forEach((listener) => listener(value));
  }
  dispose() {}
}

class Position {
  constructor(line, character) {
    Object.assign(this, { line, character });
  }
}

class Range {
  constructor(line, character, endLine, endCharacter) {
    this.start = new Position(line, character);
    this.end = new Position(endLine, endCharacter);
  }
}

class WorkspaceEdit {
  steps = [];
  replace(uri, range, text, label) {
    this.steps.push({ uri, range, text, label });
  }
  entries() {
    const byUri = new Map();
    for (const { uri, range, text } of this.steps.filter((step) => step.range)) {
      byUri.set(String(uri), [...(byUri.get(String(uri)) ?? []), { range, newText: text }]);
    }
    return [...byUri].map(([uri, edits]) => [URI.parse(uri), edits]);
  }
  createFile(created) {
    this.steps.push({ created });
  }
  renameFile(oldUri, newUri) {
    this.steps.push({ oldUri, newUri });
  }
}

class Diagnostic {
  constructor(range, message, severity) {
    Object.assign(this, { range, message, severity });
  }
}

class CodeAction {
  constructor(title) {
    this.title = title;
  }
}

class CodeActionKind {
  constructor(value) {
    this.value = value;
  }
  append(part) {
    return new CodeActionKind(this.value ? `${this.value}.${part}` : part);
  }
  static Empty = new CodeActionKind("");
  static QuickFix = new CodeActionKind("quickfix");
}

class TextDocument {
  version = 1;
  isDirty = false;
  languageId = "mdx";
  constructor(uri) {
    this.uri = uri;
    this.text = fs.readFileSync(uri.fsPath, "utf8");
  }
  getText() {
    return this.text;
  }
  get lineCount() {
    return this.text.split("\n").length;
  }
  offsetAt({ line, character }) {
    return this.text.split("\n").slice(0, line).reduce((sum, above) => sum + above.length + 1, character);
  }
  /** Return the position of the first occurrence of some words. */
  positionOf(words) {
    const lines = this.text.slice(0, this.text.indexOf(words)).split("\n");
    return new Position(lines.length - 1, lines.at(-1).length);
  }
  setText(text, reason) {
    Object.assign(this, { text, version: this.version + 1, isDirty: true });
    events.onDidChangeTextDocument.fire({ document: this, reason, contentChanges: [{ text }] });
  }
  async save() {
    fs.writeFileSync(this.uri.fsPath, this.text);
    this.isDirty = false;
    events.onDidSaveTextDocument.fire(this);
    return true;
  }
}

const NOT_CANCELLED = { isCancellationRequested: false, onCancellationRequested: () => new Disposable() };
const TRIGGER = { Invoke: 1, Automatic: 2 };
const events = {};
/** What a test sets and reads. */
const state = {};

/** Begin with a new window on a folder. */
function reset(folder, settings) {
  Object.values(events).forEach((emitter) => emitter.listeners.clear());
  Object.assign(state, { folder, settings, documents: [], active: undefined, commands: new Map(), providers: {} });
  Object.assign(state, { messages: [], progress: [], log: "", diagnostics: new Map(), onApplyEdit: undefined });
  Object.assign(state, { offered: undefined, pick: (choices) => choices[0], typed: undefined, fileToSave: undefined });
}

/** Give an object the members that the language client touches but no test needs: events, providers and classes. */
function padded(members) {
  return new Proxy(members, {
    get(target, name) {
      if (name in target || typeof name !== "string") {
        return target[name];
      }
      if (/^on[A-Z]/.test(name)) {
        return events[name].event;
      }
      if (name.startsWith("register")) {
        return (selector, provider) => {
          state.providers[name.replace(/^register|Provider$/g, "")] = provider;
          return new Disposable();
        };
      }
      return /^[A-Z]/.test(name) ? (target[name] = class {}) : undefined;
    },
  });
}
Object.setPrototypeOf(events, new Proxy({}, { get: (_, name) => define(events, name, new EventEmitter()) }));

function define(object, name, value) {
  return Object.defineProperty(object, name, { value, enumerable: true })[name];
}

function openDocument(uri) {
  let document = state.documents.find((open) => open.uri.toString() === uri.toString());
  if (!document) {
    document = new TextDocument(uri);
    state.documents.push(document);
    events.onDidOpenTextDocument.fire(document);
  }
  return document;
}

async function applyUnchecked(edit) {
  const editsByDocument = new Map();
  for (const step of edit?.steps ?? []) {
    if (step.created) {
      fs.writeFileSync(step.created.fsPath, "", { flag: "wx" });
    } else if (step.range) {
      const document = openDocument(step.uri);
      editsByDocument.set(document, [step, ...(editsByDocument.get(document) ?? [])]);
    }
  }
  for (const [document, lastFirst] of editsByDocument) {
    let text = document.text;
    for (const { range, text: written } of lastFirst) {
      text = text.slice(0, document.offsetAt(range.start)) + written + text.slice(document.offsetAt(range.end));
    }
    document.setText(text);
  }
  for (const { oldUri, newUri } of edit?.steps.filter((step) => step.oldUri) ?? []) {
    await moveFile(oldUri, newUri);
  }
}

async function applyEdit(edit) {
  const isGuarded = (document) =>
    edit.steps.some((step) => String(step.uri) === String(document.uri) && (step.label || document !== state.active));
  const versions = state.documents.filter(isGuarded).map((document) => [document, document.version]);
  state.onApplyEdit?.();
  await nextTurn();
  if (versions.some(([document, version]) => document.version !== version)) {
    return false;
  }
  await applyUnchecked(edit);
  return true;
}

/** Move a file or folder as the Explorer does. Its Undo does not ask the extensions first. */
async function moveFile(oldUri, newUri, { isUndo = false } = {}) {
  const files = [{ oldUri, newUri }];
  const answers = [];
  if (!isUndo) {
    events.onWillRenameFiles.fire({ files, token: NOT_CANCELLED, waitUntil: (answer) => answers.push(answer) });
  }
  for (const answer of answers) {
    await applyUnchecked(await answer);
  }
  fs.mkdirSync(path.dirname(newUri.fsPath), { recursive: true });
  fs.renameSync(oldUri.fsPath, newUri.fsPath);
  for (const document of state.documents.filter((open) => `${open.uri.path}/`.startsWith(`${oldUri.path}/`))) {
    state.documents = state.documents.filter((open) => open !== document);
    events.onDidCloseTextDocument.fire(document);
    if (document.isDirty) {
      openDocument(URI.file(document.uri.path.replace(oldUri.path, newUri.path))).setText(document.text);
    }
  }
  events.onDidRenameFiles.fire({ files });
}

async function codeActions(document, position, { only, triggerKind = TRIGGER.Invoke } = {}) {
  const context = { diagnostics: [], only: only && new CodeActionKind(only), triggerKind };
  const range = { start: position, end: position };
  return (await state.providers.CodeActions.provideCodeActions(document, range, context, NOT_CANCELLED)) ?? [];
}

async function takeAction(offered) {
  const action = offered.edit ? offered : await state.providers.CodeActions.resolveCodeAction(offered, NOT_CANCELLED);
  await applyUnchecked(action.edit);
  if (action.command) {
    await executeCommand(action.command.command, ...action.command.arguments);
  }
}

async function takeSourceAction(document, only, triggerKind) {
  const [first] = await codeActions(document, new Position(0, 0), { only, triggerKind });
  return first && takeAction(first);
}

async function executeCommand(name, ...args) {
  if (name === "editor.action.sourceAction") {
    return takeSourceAction(state.active, args[0].kind, TRIGGER.Invoke);
  }
  return state.commands.get(name)(...args);
}

/** Show a message until a test calls its `press`. */
function showMessage(text, ...buttons) {
  return new Promise((press) => state.messages.push({ text, buttons, press }));
}

function createOutputChannel() {
  const append = (text) => void (state.log += text);
  return { append, appendLine: (line) => append(`${line}\n`), show() {}, dispose() {} };
}

const vscode = padded({
  ...{ CodeAction, CodeActionKind, Diagnostic, Disposable, EventEmitter, Position, Range, WorkspaceEdit },
  Uri: URI,
  version: "1.100.0",
  CancellationError: class extends Error {},
  CancellationTokenSource: class {
    token = NOT_CANCELLED;
    cancel() {}
    dispose() {}
  },
  CodeActionTriggerKind: TRIGGER,
  DiagnosticSeverity: { Error: 0, Warning: 1, Information: 2, Hint: 3 },
  ProgressLocation: { Window: 10, Notification: 15 },
  env: { appName: "A test", language: "en", openExternal: (uri) => (state.log += `Opened ${uri}\n`) },
  commands: {
    executeCommand,
    registerCommand(name, handler) {
      state.commands.set(name, handler);
      return new Disposable();
    },
  },
  languages: padded({
    match: (selector, { uri }) => Number(selector.some(({ pattern }) => minimatch(uri.path, pattern, { dot: true }))),
    createDiagnosticCollection: () => ({ set: (uri, found) => state.diagnostics.set(uri.fsPath, found), dispose() {} }),
  }),
  window: padded({
    get activeTextEditor() {
      return state.active && { document: state.active };
    },
    get visibleTextEditors() {
      return state.active ? [{ document: state.active }] : [];
    },
    tabGroups: padded({ all: [] }),
    createOutputChannel,
    showInformationMessage: showMessage,
    showWarningMessage: showMessage,
    showErrorMessage: showMessage,
    async showQuickPick(choices) {
      state.offered = choices.map((choice) => choice.label);
      return state.pick(choices);
    },
    showInputBox: async () => state.typed,
    showSaveDialog: async () => state.fileToSave && URI.file(state.fileToSave),
    withProgress({ title }, work) {
      state.progress.push(title);
      return work({ report: ({ message }) => state.progress.push(message) }, NOT_CANCELLED);
    },
  }),
  workspace: padded({
    isTrusted: true,
    notebookDocuments: [],
    get textDocuments() {
      return state.documents;
    },
    get workspaceFolders() {
      return [{ uri: URI.file(state.folder), name: "site", index: 0 }];
    },
    applyEdit,
    asRelativePath: (uri) => path.relative(state.folder, uri.fsPath),
    createFileSystemWatcher: () => padded({ dispose() {} }),
    getConfiguration: (section) => ({ get: (name, fallback) => state.settings[`${section}.${name}`] ?? fallback }),
    openTextDocument: async (uri) => openDocument(uri),
  }),
});

/** What a person does. */
const user = {
  open: (file) => (state.active = openDocument(URI.file(path.join(state.folder, file)))),
  command: executeCommand,
  codeActions,
  takeAction,
  async saveWithFixes(document) {
    await takeSourceAction(document, "source.fixAll.isbdm-lint", TRIGGER.Automatic);
    await document.save();
  },
  async rename(document, position, title) {
    await applyUnchecked(await state.providers.Rename.provideRenameEdits(document, position, title, NOT_CANCELLED));
  },
  move: (from, to, how) => moveFile(...[from, to].map((file) => URI.file(path.join(state.folder, file))), how),
  /** Give each open document the text that it has among some files, as Undo does after an edit to them all. */
  undoTo(files) {
    state.documents.forEach((document) => document.setText(files[path.relative(state.folder, document.uri.fsPath)], 1));
  },
  saveAll: () => Promise.all(state.documents.filter((document) => document.isDirty).map((dirty) => dirty.save())),
};

module.exports = { reset, state, user, vscode };
