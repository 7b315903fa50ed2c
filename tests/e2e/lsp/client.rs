//! A small JSON-RPC client. It calls a document by its path in a folder, or by an `untitled:` URI.

use std::collections::HashMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use lr1_tests::Folder;
use serde_json::{Value, json};

pub const LR1: &str = env!("CARGO_BIN_EXE_lr1-under-test");
const PATIENCE: Duration = Duration::from_secs(60);

pub struct Client {
    pub folder: Folder,
    pub server: Child,
    messages: Receiver<Value>,
    /// The last id or version that was used.
    count: u64,
    /// The text and the version of each open document.
    open: HashMap<String, (String, u64)>,
    /// The last `publishDiagnostics` for each URI.
    published: HashMap<String, Value>,
}

impl Client {
    /// Starts the server, and sends it nothing.
    pub fn start(files: &[(&str, &str)], options: &[&str]) -> Self {
        let folder = Folder::with(files);
        let mut command = folder.command(LR1);
        let mut server = command.arg("lsp").args(options).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        std::thread::spawn(move || std::iter::from_fn(|| read(&mut output)).try_for_each(|it| sender.send(it).ok()));
        Self { folder, server, messages, count: 0, open: HashMap::new(), published: HashMap::new() }
    }

    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::start(files, &[]).initialized()
    }

    /// A client with `text` open as `g.lr`.
    pub fn with(text: &str) -> Self {
        let mut client = Self::new(&[]);
        client.set("g.lr", text);
        client
    }

    pub fn initialized(mut self) -> Self {
        let text = json!({
            "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
            "hover": {"contentFormat": ["markdown"]},
            "rename": {"prepareSupport": true},
        });
        self.request("initialize", json!({"rootUri": self.uri(""), "capabilities": {"textDocument": text}})).unwrap();
        self.notify("initialized", json!({}));
        self
    }

    pub fn uri(&self, name: &str) -> String {
        if name.starts_with("untitled:") {
            return name.to_owned();
        }
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"/-._~".contains(&byte);
        let escape = |byte| if is_plain(byte) { char::from(byte).to_string() } else { format!("%{byte:02X}") };
        format!("file://{}", self.folder.path().join(name).to_str().unwrap().bytes().map(escape).collect::<String>())
    }

    pub fn write(&mut self, bytes: impl AsRef<[u8]>) {
        self.server.stdin.as_mut().unwrap().write_all(bytes.as_ref()).unwrap();
    }

    pub fn send(&mut self, body: impl ToString) {
        let body = body.to_string();
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()));
    }

    pub fn receive(&mut self) -> Value {
        let message = self.messages.recv_timeout(PATIENCE).expect("the server sends nothing");
        if message["method"] == "textDocument/publishDiagnostics" {
            self.published.insert(message["params"]["uri"].as_str().unwrap().to_owned(), message["params"].clone());
        }
        message
    }

    pub fn response(&mut self) -> Value {
        std::iter::repeat_with(|| self.receive()).find(|message| message.get("method").is_none()).unwrap()
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({"jsonrpc": "2.0", "method": method, "params": params}));
    }

    /// Gives the result, or the error.
    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, Value> {
        self.count += 1;
        self.send(json!({"jsonrpc": "2.0", "id": self.count, "method": method, "params": params}));
        let response = self.response();
        assert_eq!(response["id"], self.count);
        response.get("result").cloned().ok_or_else(|| response["error"].clone())
    }

    pub fn ask(&mut self, method: &str, name: &str, mut params: Value) -> Result<Value, Value> {
        params["textDocument"] = json!({"uri": self.uri(name)});
        self.request(&format!("textDocument/{method}"), params)
    }

    /// Asks about the place that `^` marks in `marked`, which is a piece of the document.
    pub fn ask_at(&mut self, method: &str, name: &str, marked: &str, mut params: Value) -> Result<Value, Value> {
        let text = self.text(name);
        let before = &text[..text.find(&marked.replace('^', "")).expect(marked) + marked.find('^').unwrap()];
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        params["position"] = json!({"line": before.matches('\n').count(), "character": column});
        self.ask(method, name, params)
    }

    pub fn text(&self, name: &str) -> String {
        self.open.get(name).map_or_else(|| self.folder.read(name), |(text, _)| text.clone())
    }

    /// Opens a document, or replaces its text.
    pub fn set(&mut self, name: &str, text: &str) {
        if self.open.contains_key(name) {
            return self.change(name, text, json!([{"text": text}]));
        }
        self.count += 1;
        self.open.insert(name.to_owned(), (text.to_owned(), self.count));
        let document = json!({"uri": self.uri(name), "languageId": "lr", "version": self.count, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": document}));
    }

    fn change(&mut self, name: &str, text: &str, changes: Value) {
        self.count += 1;
        self.open.insert(name.to_owned(), (text.to_owned(), self.count));
        let document = json!({"uri": self.uri(name), "version": self.count});
        self.notify("textDocument/didChange", json!({"textDocument": document, "contentChanges": changes}));
    }

    pub fn close(&mut self, name: &str) {
        self.open.remove(name);
        self.notify("textDocument/didClose", json!({"textDocument": {"uri": self.uri(name)}}));
    }

    /// Makes `TextEdit`s, and tells the server of each. It gives the new text.
    pub fn apply(&mut self, name: &str, edits: &Value) -> String {
        let (mut text, mut edits) = (self.text(name), list(edits).to_vec());
        if !self.open.contains_key(name) {
            self.set(name, &text);
        }
        edits.sort_by_key(|edit| std::cmp::Reverse(span(&text, &edit["range"]).start));
        for edit in &edits {
            text.replace_range(span(&text, &edit["range"]), edit["newText"].as_str().unwrap());
        }
        self.change(name, &text, edits.iter().map(|it| json!({"range": it["range"], "text": it["newText"]})).collect());
        text
    }

    /// Makes the part of a `WorkspaceEdit` that is for one document.
    pub fn apply_part(&mut self, name: &str, edit: &Value) -> String {
        self.apply(name, &edit["changes"][self.uri(name)])
    }

    /// Waits until a file's diagnostics are for its present version, and are as `is_awaited` wants them.
    pub fn await_diagnostics(&mut self, name: &str, is_awaited: impl Fn(&[Value]) -> bool) -> Vec<Value> {
        let (uri, version) = (self.uri(name), json!(self.open.get(name).map(|(_, version)| version)));
        loop {
            match self.published.get(&uri).filter(|it| it["version"] == version).map(|it| list(&it["diagnostics"])) {
                Some(diagnostics) if is_awaited(diagnostics) => return diagnostics.to_vec(),
                _ => drop(self.receive()),
            }
        }
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.await_diagnostics(name, |_| true)
    }

    pub fn headlines(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|it| string(&it["message"]).lines().next().unwrap().to_owned()).collect()
    }

    pub fn status(&mut self) -> Option<i32> {
        // `wait` would close the input, and so hide a server that `exit` does not end.
        let _input = self.server.stdin.take();
        assert_eq!(self.messages.recv_timeout(PATIENCE), Err(mpsc::RecvTimeoutError::Disconnected));
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// It panics on anything in the output that is not the protocol.
fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    output.read_line(&mut header).ok().filter(|&count| count > 0)?;
    output.read_line(&mut header).ok()?;
    let length = header.strip_prefix("Content-Length: ").and_then(|rest| rest.strip_suffix("\r\n\r\n")).expect(&header);
    let message: Value = serde_json::from_reader(output.take(length.parse().unwrap())).ok()?;
    assert_eq!(message["jsonrpc"], "2.0");
    Some(message)
}

#[track_caller]
pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

#[track_caller]
pub fn string(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

/// The bytes of a `Range`.
pub fn span(text: &str, range: &Value) -> std::ops::Range<usize> {
    let offset = |position: &Value| {
        let [line, column] = ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
        start + String::from_utf16(&text[start..].encode_utf16().take(column).collect::<Vec<_>>()).unwrap().len()
    };
    offset(&range["start"])..offset(&range["end"])
}

pub fn marked<'t>(text: &'t str, range: &Value) -> &'t str {
    &text[span(text, range)]
}
