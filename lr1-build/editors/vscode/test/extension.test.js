// The extension runs against mocks of VS Code and of the client, with a shell script as the command.

const assert = require("node:assert/strict");
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const { after, test } = require("node:test");

const root = path.join(__dirname, "..");
/** @param {string} file */
const readJson = (file) => JSON.parse(fs.readFileSync(path.join(root, file), "utf8"));
const manifest = readJson("package.json");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "lr1-vscode-"));
after(() => fs.rmSync(folder, { recursive: true }));
fs.writeFileSync(path.join(folder, "lr1"), '#!/bin/sh\n[ "$1" = lsp ]\n', { mode: 0o755 });
fs.writeFileSync(path.join(folder, "old"), "#!/bin/sh\nexit 2\n", { mode: 0o755 });
process.env.PATH = folder;

/** Loads and activates the entry point, and gives the editor's state. */
async function activate({ command = manifest.contributes.configuration.properties["lr1.path"].default, isTrusted = true } = {}) {
  /** @type {any} */
  const editor = { command, errors: [], running: new Set() };
  editor.workspace = {
    isTrusted,
    getConfiguration: (/** @type {string} */ section) => ({
      get: (/** @type {string} */ key) => (`${section}.${key}` === "lr1.path" ? editor.command : undefined),
    }),
    onDidChangeConfiguration: (/** @type {Function} */ listener) => (editor.configure = listener),
    onDidGrantWorkspaceTrust: (/** @type {Function} */ listener) => (editor.trust = listener),
  };
  const window = { showErrorMessage: async (/** @type {string} */ text) => void editor.errors.push(text) };
  class LanguageClient {
    /** @param {unknown[]} given */
    constructor(...given) {
      this.server = given[2];
      this.options = given[3];
    }
    start = async () => editor.running.add(this);
    dispose = async () => editor.running.delete(this);
  }
  /** @type {Record<string, unknown>} */
  const mocks = { vscode: { workspace: editor.workspace, window }, "vscode-languageclient/node": { LanguageClient } };
  /** @type {any} */
  const entry = {};
  const load = new Function("require", "module", fs.readFileSync(path.join(root, manifest.main), "utf8"));
  load((/** @type {string} */ name) => mocks[name] ?? require(name), entry);
  await entry.exports.activate({ subscriptions: [] });
  return Object.assign(editor, entry.exports);
}

test("the manifest agrees with the files that it names", () => {
  const [[language], [grammar]] = [manifest.contributes.languages, manifest.contributes.grammars];
  assert.equal(readJson(language.configuration).comments.lineComment, "//");
  assert.equal(readJson(grammar.path).scopeName, grammar.scopeName);
  assert.equal(grammar.language, language.id);
  assert.deepEqual(manifest.activationEvents, [`onLanguage:${language.id}`]);
  assert.ok(require.resolve("vscode-languageclient/node"));
});

test("it starts `lr1 lsp`, and stops it", async () => {
  const editor = await activate();
  const [client] = editor.running;
  assert.deepEqual(client.server, { command: "lr1", args: ["lsp"] });
  assert.equal(client.options.documentSelector[0].language, manifest.contributes.languages[0].id);
  await editor.deactivate();
  assert.deepEqual([editor.running.size, editor.errors], [0, []]);
});

test("a missing command gets advice, and a new setting starts one server", async () => {
  const editor = await activate({ command: path.join(folder, "missing") });
  assert.match(editor.errors[0], /missing` was not found.*cargo install.*lr1\.path/);
  assert.equal(editor.running.size, 0);
  editor.command = path.join(folder, "lr1");
  const change = { affectsConfiguration: () => true };
  await Promise.all([editor.configure(change), editor.configure(change)]);
  assert.deepEqual([...editor.running].map((client) => client.server.command), [editor.command]);
});

test("a command with no server gets advice", async () => {
  const editor = await activate({ command: "old" });
  assert.match(editor.errors[0], /`old lsp` does not run\. Update it/);
  assert.equal(editor.running.size, 0);
});

test("the server waits until the workspace is trusted", async () => {
  const editor = await activate({ isTrusted: false });
  assert.equal(editor.running.size, 0);
  editor.workspace.isTrusted = true;
  await editor.trust();
  assert.equal(editor.running.size, 1);
});
