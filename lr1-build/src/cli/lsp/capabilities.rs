//! What the client and the server tell each other in `initialize`.
//!
//! The client's part is read by its keys, as editors that are written in Lua send `[]` for an empty object.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::answers::TOKEN_TYPES;
use super::uri;

/// What the editor can do, as far as that changes an answer.
#[derive(Clone, Copy, Default)]
pub(super) struct Client {
    pub(super) nests_symbols: bool,
    pub(super) shows_markdown: bool,
    pub(super) watches_files: bool,
    prepares_renames: bool,
}

impl Client {
    pub(super) fn new(capabilities: &Value) -> Self {
        let text = &capabilities["textDocument"];
        Self {
            nests_symbols: text["documentSymbol"]["hierarchicalDocumentSymbolSupport"] == true,
            shows_markdown: text["hover"]["contentFormat"]
                .as_array()
                .is_some_and(|all| all.contains(&"markdown".into())),
            watches_files: capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] == true,
            prepares_renames: text["rename"]["prepareSupport"] == true,
        }
    }

    pub(super) fn initialize_result(self) -> Value {
        const INCREMENTAL: u8 = 2;
        let legend = json!({"tokenTypes": TOKEN_TYPES, "tokenModifiers": ["declaration"]});
        json!({
            "serverInfo": {"name": "lr1", "version": env!("CARGO_PKG_VERSION")},
            "capabilities": {
                "positionEncoding": "utf-16",
                "textDocumentSync": {"openClose": true, "change": INCREMENTAL, "save": true},
                "codeActionProvider": true,
                "completionProvider": {"triggerCharacters": ["%"]},
                "definitionProvider": true,
                "documentFormattingProvider": true,
                "documentSymbolProvider": true,
                "foldingRangeProvider": true,
                "hoverProvider": true,
                "referencesProvider": true,
                "renameProvider": if self.prepares_renames { json!({"prepareProvider": true}) } else { json!(true) },
                "semanticTokensProvider": {"legend": legend, "full": true},
                "workspace": {"workspaceFolders": {"supported": true, "changeNotifications": true}},
            },
        })
    }
}

/// The folders of the workspace, from whichever of its three keys the client has set.
pub(super) fn folders(params: &Value) -> Vec<PathBuf> {
    let path = |uri: &Value| uri::to_path(uri.as_str()?);
    match params["workspaceFolders"].as_array().filter(|folders| !folders.is_empty()) {
        Some(folders) => folders.iter().filter_map(|folder| path(&folder["uri"])).collect(),
        None => Vec::from_iter(path(&params["rootUri"]).or(params["rootPath"].as_str().map(PathBuf::from))),
    }
}

/// The registration that asks the editor to tell of changes on the disk. A manifest holds the default features.
pub(super) fn watchers() -> Value {
    let options = json!({"watchers": [{"globPattern": "**/*.lr"}, {"globPattern": "**/Cargo.toml"}]});
    json!({"registrations": [{"id": "files", "method": "workspace/didChangeWatchedFiles", "registerOptions": options}]})
}
