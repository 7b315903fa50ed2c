//! The answers to requests, with a module for each kind.

mod completion;
mod directives;
mod edits;
mod folding;
mod formatting;
mod hover;
mod navigation;
mod quick_fixes;
mod rename;
mod rule_facts;
mod scope;
mod semantic_tokens;
mod symbols;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use gen_lsp_types::{self as lsp, ErrorCodes, MarkupContent, MarkupKind, TextDocumentPositionParams, Uri};
pub(super) use semantic_tokens::TOKEN_TYPES;
use serde_json::Value;

use super::capabilities::Client;
use super::document::Document;
use super::schedule::Checked;
use super::transport::Error;
use super::workspace::Workspace;
use crate::base::cancellation::Cancellation;

/// The server's state when a request came.
pub(super) struct Context {
    pub(super) workspace: Workspace,
    /// The keys are main files.
    pub(super) checked: BTreeMap<PathBuf, Checked>,
    pub(super) client: Client,
    pub(super) cancellation: Cancellation,
}

type Answer<T> = Result<Option<T>, Error>;

pub(super) type Handler = fn(&Context, Value) -> Result<Value, Error>;

pub(super) fn handler(method: &str) -> Option<Handler> {
    Some(match method.strip_prefix("textDocument/")? {
        "codeAction" => |context, params| typed::<lsp::CodeActionRequest>(context, params, quick_fixes::answer),
        "completion" => |context, params| typed::<lsp::CompletionRequest>(context, params, completion::answer),
        "definition" => |context, params| typed::<lsp::DefinitionRequest>(context, params, navigation::definition),
        "documentSymbol" => |context, params| typed::<lsp::DocumentSymbolRequest>(context, params, symbols::answer),
        "foldingRange" => |context, params| typed::<lsp::FoldingRangeRequest>(context, params, folding::answer),
        "formatting" => |context, params| typed::<lsp::DocumentFormattingRequest>(context, params, formatting::answer),
        "hover" => |context, params| typed::<lsp::HoverRequest>(context, params, hover::answer),
        "prepareRename" => |context, params| typed::<lsp::PrepareRenameRequest>(context, params, rename::prepare),
        "references" => |context, params| typed::<lsp::ReferencesRequest>(context, params, navigation::references),
        "rename" => |context, params| typed::<lsp::RenameRequest>(context, params, rename::answer),
        "semanticTokens/full" => {
            |context, params| typed::<lsp::SemanticTokensRequest>(context, params, semantic_tokens::answer)
        }
        _ => return None,
    })
}

fn typed<R: lsp::Request>(
    context: &Context,
    params: Value,
    answer: fn(&Context, R::Params) -> Result<R::Result, Error>,
) -> Result<Value, Error> {
    let params = serde_json::from_value(params).map_err(Error::invalid_params)?;
    serde_json::to_value(answer(context, params)?).map_err(|error| Error::new(ErrorCodes::InternalError, error))
}

impl Context {
    /// The protocol lets a client ask about a file that it has not opened.
    fn document(&self, uri: &Uri) -> Result<Arc<Document>, Error> {
        let open = self.workspace.open.iter().find(|document| document.uri == *uri).cloned();
        let document = open.or_else(|| self.workspace.document(&self.workspace.path_of(uri)));
        document.ok_or_else(|| Error::invalid_params(format!("`{uri}` is not open, and cannot be read")))
    }

    fn cursor(&self, params: &TextDocumentPositionParams) -> Result<(Arc<Document>, usize), Error> {
        let document = self.document(&params.text_document.uri)?;
        let offset = document.offset(params.position);
        Ok((document, offset))
    }

    fn markup(&self, markdown: String) -> MarkupContent {
        if self.client.shows_markdown {
            return MarkupContent { kind: MarkupKind::Markdown, value: markdown };
        }
        let lines: Vec<_> = markdown.lines().filter(|line| !line.starts_with("```")).collect();
        MarkupContent { kind: MarkupKind::PlainText, value: lines.join("\n") }
    }
}
