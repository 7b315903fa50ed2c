//! The server's loop: the protocol's life cycle, and the notifications that change the workspace.

use std::collections::HashMap;
use std::io;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};

use gen_lsp_types::{
    DidChangeTextDocumentParams, DidChangeWatchedFilesParams, DidChangeWorkspaceFoldersParams,
    DidCloseTextDocumentParams, DidOpenTextDocumentParams, ErrorCodes, TextDocumentContentChangeEvent as Change, Uri,
};
use serde_json::{Value, from_value, json};

use super::answers::{self, Context};
use super::capabilities::{self, Client};
use super::check::Report;
use super::document::{self, Document};
use super::publish::Published;
use super::requests::{Request, Requests};
use super::schedule::Schedule;
use super::transport::{self, Error, Message};
use super::uri;
use super::worker::Event;
use super::workspace::Workspace;
use crate::base::cancellation::Cancellation;
use crate::cli::grammar_args::OptionArgs;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    BeforeInitialize,
    Serving,
    ShutDown,
}

struct Server {
    phase: Phase,
    /// Whether `exit` or the end of the input has come.
    is_ending: bool,
    client: Client,
    /// The open documents exactly as the editor has them, which is what its changes refer to.
    texts: HashMap<Uri, String>,
    workspace: Workspace,
    schedule: Schedule,
    published: Published,
    requests: Requests,
    events: Sender<Event>,
}

/// Serves until `exit` or the end of the input, and says whether `shutdown` came first.
pub(super) fn run(options: OptionArgs) -> io::Result<bool> {
    let (events, received) = mpsc::channel();
    let messages = events.clone();
    std::thread::Builder::new().spawn(move || {
        let mut input = io::stdin().lock();
        let all = std::iter::from_fn(|| transport::read(&mut input)).map(Event::Message);
        all.chain([Event::EndOfInput]).try_for_each(|event| messages.send(event).ok())
    })?;
    let mut server = Server {
        phase: Phase::BeforeInitialize,
        is_ending: false,
        client: Client::default(),
        texts: HashMap::new(),
        workspace: Workspace::new(options),
        schedule: Schedule::default(),
        published: Published::default(),
        requests: Requests::default(),
        events,
    };
    for event in received {
        server.handle(event)?;
        if server.is_ending && server.requests.are_answered() {
            break;
        }
    }
    Ok(server.phase == Phase::ShutDown)
}

impl Server {
    fn handle(&mut self, event: Event) -> io::Result<()> {
        let may_change_diagnostics = matches!(event, Event::Planned(_) | Event::Found(..) | Event::Checked(..));
        match event {
            Event::Message(_) if self.is_ending => {}
            Event::Message(Message::Request { id, method, params }) => self.request(id, &method, params)?,
            Event::Message(Message::Notification { method, params }) => self.notification(&method, params)?,
            Event::Message(Message::Response) => {}
            Event::Message(Message::Malformed { id, error }) => transport::respond(&id, Err(error))?,
            Event::EndOfInput => self.is_ending = true,
            Event::Planned(plan) => self.schedule.take_plan(plan),
            Event::Found(root, report) => self.schedule.take_report(&root, report),
            Event::Checked(root, report) => {
                self.schedule.take_report(&root, report.unwrap_or_else(|| Report::of_failure(&self.workspace, &root)));
                self.schedule.end_check(&root);
            }
            Event::Answered(number, result) => self.requests.finish(number, result)?,
        }
        self.requests.start_jobs(&self.events);
        if self.phase == Phase::Serving {
            self.schedule.start_jobs(&self.workspace, &self.events);
            if may_change_diagnostics && self.schedule.has_plan() {
                self.published.update(&self.workspace, &self.schedule)?;
            }
        }
        Ok(())
    }

    fn request(&mut self, id: Value, method: &str, params: Value) -> io::Result<()> {
        let result = match (self.phase, method) {
            (Phase::BeforeInitialize, "initialize") => self.initialize(&params),
            (Phase::BeforeInitialize, _) => {
                Err(Error::new(ErrorCodes::ServerNotInitialized, "send `initialize` first"))
            }
            (Phase::ShutDown, _) => Err(Error::new(ErrorCodes::InvalidRequest, "the server is shut down")),
            (Phase::Serving, "initialize") => Err(Error::new(ErrorCodes::InvalidRequest, "`initialize` came already")),
            (Phase::Serving, "shutdown") => {
                self.phase = Phase::ShutDown;
                self.schedule.outdate(None);
                Ok(Value::Null)
            }
            (Phase::Serving, _) => match answers::handler(method) {
                Some(handler) => {
                    let context = Context {
                        workspace: self.workspace.clone(),
                        checked: self.schedule.grammars.clone(),
                        client: self.client,
                        cancellation: Cancellation::default(),
                    };
                    self.requests.push(Request { id, handler, params, context });
                    return Ok(());
                }
                None => Err(Error::new(ErrorCodes::MethodNotFound, format!("there is no method `{method}`"))),
            },
        };
        transport::respond(&id, result)
    }

    fn initialize(&mut self, params: &Value) -> Result<Value, Error> {
        let capabilities = params.get("capabilities").ok_or(Error::invalid_params("missing field `capabilities`"))?;
        (self.phase, self.client) = (Phase::Serving, Client::new(capabilities));
        self.workspace.folders = capabilities::folders(params);
        Ok(self.client.initialize_result())
    }

    /// A notification gets no response, so a mistake in one can only be logged.
    fn notification(&mut self, method: &str, params: Value) -> io::Result<()> {
        const LOG_ERROR: u8 = 1;
        let result = match method {
            "exit" => {
                self.is_ending = true;
                Ok(())
            }
            "$/cancelRequest" => return self.requests.cancel(&params["id"]),
            _ if self.phase != Phase::Serving => Ok(()),
            "initialized" if std::mem::take(&mut self.client.watches_files) => {
                return transport::request("client/registerCapability", capabilities::watchers());
            }
            "textDocument/didOpen" => from_value(params).map(|params| self.open(params)),
            "textDocument/didChange" => from_value(params).map(|params| self.change(params)),
            "textDocument/didClose" => from_value(params).map(|params| self.close(params)),
            "textDocument/didSave" => {
                self.look_at_disk();
                Ok(())
            }
            "workspace/didChangeWatchedFiles" => from_value(params).map(|params| self.change_files(params)),
            "workspace/didChangeWorkspaceFolders" => from_value(params).map(|params| self.change_folders(params)),
            _ => Ok(()),
        };
        result.or_else(|error| {
            let message = format!("`{method}` has invalid params: {error}");
            transport::notify("window/logMessage", json!({"type": LOG_ERROR, "message": message}))
        })
    }

    fn look_at_disk(&mut self) {
        self.workspace.forget_saved();
        self.schedule.plan_again();
    }

    fn open(&mut self, DidOpenTextDocumentParams { text_document: item }: DidOpenTextDocumentParams) {
        self.published.repeat(&self.workspace.path_of(&item.uri));
        self.set_text(item.uri, Some((item.version, item.text)));
        self.look_at_disk();
    }

    fn change(&mut self, params: DidChangeTextDocumentParams) {
        let uri = params.text_document.text_document_identifier.uri;
        let Some(mut text) = self.texts.remove(&uri) else { return };
        for change in params.content_changes {
            match change {
                Change::TextDocumentContentChangePartial(part) => document::replace(&mut text, part.range, &part.text),
                Change::TextDocumentContentChangeWholeDocument(whole) => text = whole.text,
            }
        }
        self.set_text(uri, Some((params.text_document.version, text)));
    }

    fn close(&mut self, params: DidCloseTextDocumentParams) {
        self.set_text(params.text_document.uri, None);
        self.look_at_disk();
    }

    /// Gives a document its version and text, or with `None` closes it.
    fn set_text(&mut self, uri: Uri, content: Option<(i32, String)>) {
        let path = self.workspace.path_of(&uri);
        self.schedule.outdate(Some(&path));
        self.workspace.open.retain(|document| document.uri != uri);
        self.texts.remove(&uri);
        if let Some((version, text)) = content {
            self.workspace.open.push(Arc::new(Document::new(uri.clone(), path, Some(version), text.as_bytes())));
            self.texts.insert(uri, text);
        }
    }

    fn change_files(&mut self, params: DidChangeWatchedFilesParams) {
        for change in params.changes {
            let path = self.workspace.path_of(&change.uri);
            if path.ends_with("Cargo.toml") {
                self.schedule.outdate(None);
            } else if self.workspace.open_at(&path).is_none() {
                self.schedule.outdate(Some(&path));
            }
        }
        self.look_at_disk();
    }

    fn change_folders(&mut self, DidChangeWorkspaceFoldersParams { event }: DidChangeWorkspaceFoldersParams) {
        let removed: Vec<_> = event.removed.iter().filter_map(|folder| uri::to_path(&folder.uri.0)).collect();
        self.workspace.folders.retain(|folder| !removed.contains(folder));
        self.workspace.folders.extend(event.added.iter().filter_map(|folder| uri::to_path(&folder.uri.0)));
        self.look_at_disk();
    }
}
