// "Show Python": a read-only document beside a program, which follows its edits and its cursor.
const vscode = require("vscode");

const SCHEME = "aurorapy-python";
const QUIET_MILLISECONDS = 200;

class PythonView {
  /** `translate` asks the server, whose answer is `{ python, lines, start }` or `{ error }`. */
  constructor(translate) {
    this.translate = translate;
    this.answers = new Map(); // for the URI of each view: the last Python that its program had
    this.changed = new vscode.EventEmitter();
    this.onDidChange = this.changed.event;
    this.lit = vscode.window.createTextEditorDecorationType({
      isWholeLine: true,
      backgroundColor: new vscode.ThemeColor("editor.wordHighlightStrongBackground"),
    });
    this.stale = vscode.window.createTextEditorDecorationType({ opacity: "0.45" });
    this.status = vscode.window.createStatusBarItem();
    this.disposables = [
      ...[this.changed, this.lit, this.stale, this.status],
      vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
      vscode.workspace.onDidChangeTextDocument(({ document }) => {
        if (document.uri.scheme === SCHEME) this.follow();
        else if (["file", "untitled"].includes(document.uri.scheme)) this.refreshSoon();
      }),
      vscode.workspace.onDidCloseTextDocument((document) => this.answers.delete(document.uri.toString())),
      vscode.window.onDidChangeVisibleTextEditors(() => this.refreshSoon()),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor.document.uri.scheme !== SCHEME) this.follow();
      }),
    ];
  }

  get editors() {
    return vscode.window.visibleTextEditors.filter((each) => each.document.uri.scheme === SCHEME);
  }

  async show(document) {
    const source = document.uri;
    const uri = vscode.Uri.from({ scheme: SCHEME, path: `${source.path}.py`, query: source.toString() });
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
    this.follow();
  }

  /** While the program has an error, its last Python stays in view, dimmed. */
  async provideTextDocumentContent(uri) {
    const optimize = vscode.workspace.getConfiguration("aurorapy").get("optimize");
    const answer = (await this.translate({ uri: uri.query, optimize })) ?? {
      error: "the program is not open",
    };
    const shown = { ...this.answers.get(uri.toString()), error: null, ...answer };
    this.answers.set(uri.toString(), shown);
    setTimeout(() => this.follow());
    return shown.python ?? `# There is no Python yet.\n# ${shown.error}\n`;
  }

  refreshSoon() {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      for (const editor of this.editors) this.changed.fire(editor.document.uri);
      this.follow();
    }, QUIET_MILLISECONDS);
  }

  /** Light the Python of the selected lines, and scroll to it, or else to that of the nearest line above. */
  follow() {
    this.status.hide();
    for (const editor of this.editors) {
      const { uri, lineCount } = editor.document;
      const { lines = [], start = 0, error } = this.answers.get(uri.toString()) ?? {};
      editor.setDecorations(this.stale, error ? [new vscode.Range(0, 0, lineCount, 0)] : []);
      if (error) {
        this.status.text = "$(warning) The Python is out of date";
        this.status.tooltip = error;
        this.status.show();
      }
      const source = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors].find(
        (each) => each?.document.uri.toString() === uri.query,
      );
      if (!source) continue;
      const { start: from, end: to } = source.selection;
      const own = lines.flatMap((line, row) =>
        line !== null && from.line <= line && line <= to.line ? [row] : [],
      );
      const above = lines.reduce(
        (best, line) => (line !== null && line <= from.line ? Math.max(best, line) : best),
        -1,
      );
      const row = own[0] ?? (above < 0 ? start : lines.indexOf(above));
      editor.setDecorations(this.lit, error ? [] : own.map((each) => new vscode.Range(each, 0, each, 0)));
      editor.revealRange(
        new vscode.Range(row, 0, row, 0),
        vscode.TextEditorRevealType.InCenterIfOutsideViewport,
      );
    }
  }

  dispose() {
    clearTimeout(this.timer);
    for (const each of this.disposables) each.dispose();
  }
}

module.exports = { PythonView };
