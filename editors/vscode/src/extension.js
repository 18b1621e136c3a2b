// Starts `aurorapy lsp`, and adds the commands. Highlighting needs none of this: see grammars.py.
const { execFile } = require("node:child_process");
const { realpath } = require("node:fs/promises");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");
const { PythonView } = require("./python-view");

const LANGUAGES = ["aurora", "noa", "amu"];
const HOW_TO_INSTALL =
  "To install it, clone aurorapy and run `pipx install PATH-TO-THE-CLONE` (the package of that name on " +
  "PyPI is another project). If it is installed, put its path in the setting `aurorapy.command`.";

/** A promise of the running client, or of null if there is none. */
let client = Promise.resolve(null);

function command() {
  const named = vscode.workspace.getConfiguration("aurorapy").get("command") || "aurorapy";
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && path.basename(named) !== named ? path.resolve(folder, named) : named;
}

/** Whether the program is there. If not, this says how to get it. */
async function isInstalled() {
  const failure = await new Promise((done) => execFile(command(), ["lsp", "--help"], done));
  if (!failure) return true;
  const cause = failure.code === "ENOENT" ? "was not found" : "could not start its language server";
  vscode.window
    .showErrorMessage(`\`${command()}\` ${cause}. ${HOW_TO_INSTALL}`, "Open Settings", "Try Again")
    .then((choice) => {
      if (choice === "Try Again") restart();
      else if (choice) vscode.commands.executeCommand("workbench.action.openSettings", "aurorapy.command");
    });
  return false;
}

async function start() {
  if (!vscode.workspace.isTrusted || !(await isInstalled())) return null;
  const programs = LANGUAGES.flatMap((language) =>
    ["file", "untitled"].map((scheme) => ({ scheme, language })),
  );
  const started = new LanguageClient(
    "aurorapy",
    { command: command(), args: ["lsp"] },
    { documentSelector: [...programs, { scheme: "file", pattern: "**/aurora.toml" }] },
  );
  await started.start();
  return started;
}

async function stop() {
  await (await client)?.dispose();
}

function restart() {
  // The client has already shown why it failed, if it did.
  client = stop()
    .then(start, start)
    .catch(() => null);
}

async function ask(method, params) {
  return (await client)?.sendRequest(`aurorapy/${method}`, params);
}

/** The document that a command is for, if the server runs. A button in a title bar names it. */
async function programOf(uri) {
  const named = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri?.toString());
  const document = named ?? vscode.window.activeTextEditor?.document;
  if (!LANGUAGES.includes(document?.languageId)) return null;
  if (!(await client)) restart(); // It may have been installed since. If not, this says how to.
  return (await client) && document;
}

async function run(uri) {
  const document = await programOf(uri);
  if (!document) return;
  if (document.isUntitled) return void vscode.window.showInformationMessage("Save this file to run it.");
  await vscode.workspace.saveAll(false); // Its modules too.
  const folder = vscode.workspace.getWorkspaceFolder(document.uri);
  const file = await realpath(document.uri.fsPath); // as the server's folder is
  const cwd = (await ask("folder", { uri: document.uri.toString() })) ?? path.dirname(file);
  // A task with no shell: whatever a file is called, its name stays a name.
  const args = ["run", "--language", document.languageId, "--", path.relative(cwd, file)];
  const execution = new vscode.ProcessExecution(command(), args, { cwd });
  const scope = folder ?? vscode.TaskScope.Workspace;
  const task = new vscode.Task({ type: "aurorapy" }, scope, path.basename(file), "aurorapy", execution);
  task.presentationOptions = { clear: true, focus: true, echo: false };
  await vscode.tasks.executeTask(task);
}

function activate(context) {
  const view = new PythonView((params) => ask("python", params));
  context.subscriptions.push(
    view,
    vscode.commands.registerCommand("aurorapy.run", run),
    vscode.commands.registerCommand("aurorapy.restart", restart),
    vscode.commands.registerCommand("aurorapy.showPython", async (uri) => {
      const document = await programOf(uri);
      if (document) await view.show(document);
    }),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("aurorapy.command")) restart();
      if (change.affectsConfiguration("aurorapy.optimize")) view.refreshSoon();
    }),
  );
  restart();
}

module.exports = { activate, deactivate: stop };
