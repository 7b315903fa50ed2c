// Starts `lr1 lsp` for `.lr` files. Highlighting needs no code, so it works without the command.

const { execFile } = require("node:child_process");
const { promisify } = require("node:util");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const INSTALL = "cargo install lr1-build --features cli";

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops wait for each other, so that quick changes of the setting leave only one server. */
let pending = Promise.resolve();

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("lr1.path") && restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
  );
  return restart();
}

function deactivate() {
  return (pending = pending.then(stop));
}

function restart() {
  return (pending = pending.then(stop).then(start));
}

async function start() {
  // A workspace's settings may name any program as the command.
  if (!vscode.workspace.isTrusted) return;
  const command = vscode.workspace.getConfiguration("lr1").get("path") || "lr1";
  const problem = await problemWith(command);
  if (problem) {
    vscode.window.showErrorMessage(problem, "Open settings").then((choice) => {
      if (choice) vscode.commands.executeCommand("workbench.action.openSettings", "lr1.path");
    });
    return;
  }
  // Standard input and output are the default. Naming that transport would add the argument `--stdio`.
  const server = { command, args: ["lsp"] };
  client = new LanguageClient("lr1", "lr1", server, { documentSelector: [{ language: "lr", scheme: "file" }] });
  // The client shows its own errors, and a rejection would block every later start.
  await client.start().catch(() => {});
}

async function stop() {
  // A server that has crashed cannot be stopped, and need not be.
  await client?.dispose().catch(() => {});
  client = undefined;
}

/**
 * Says why `command` cannot be the server, if it cannot. The client's own message would not say what to do.
 * @param {string} command
 * @returns {Promise<string | undefined>}
 */
async function problemWith(command) {
  try {
    await promisify(execFile)(command, ["lsp", "--help"], { timeout: 10_000 });
    return undefined;
  } catch (error) {
    const { code, message } = /** @type {NodeJS.ErrnoException} */ (error);
    return code === "ENOENT"
      ? `The command \`${command}\` was not found. Install it with \`${INSTALL}\`, or set \`lr1.path\`.`
      : `\`${command} lsp\` does not run. Update it with \`${INSTALL}\`, or set \`lr1.path\`. ${message}`;
  }
}

module.exports = { activate, deactivate };
