//! The files as the editor sees them at one moment: its open documents, and behind them the disk.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use gen_lsp_types::Uri;

use super::document::Document;
use super::saved::Saved;
use super::uri;
use crate::base::cancellation::Cancellation;
use crate::base::limits::Limit;
use crate::cli::grammar_args::OptionArgs;
use crate::front::files::{Disk, Files, Memory};
use crate::front::syntax::Parsed;
use crate::pipeline::Pipeline;

/// A clone is cheap, and no later edit changes it.
#[derive(Clone)]
pub(super) struct Workspace {
    options: Arc<OptionArgs>,
    /// As the editor writes them, so perhaps with links.
    pub(super) folders: Vec<PathBuf>,
    pub(super) open: Vec<Arc<Document>>,
    saved: Arc<Saved>,
}

impl Workspace {
    pub(super) fn new(options: OptionArgs) -> Self {
        Self { options: Arc::new(options), folders: Vec::new(), open: Vec::new(), saved: Arc::default() }
    }

    /// Drops what is remembered of the disk.
    pub(super) fn forget_saved(&mut self) {
        self.saved = Arc::default();
    }

    pub(super) fn path_of(&self, uri: &Uri) -> PathBuf {
        match self.open.iter().find(|document| document.uri == *uri) {
            Some(document) => document.path.clone(),
            None => uri::to_path(&uri.0).map_or_else(|| uri::stand_in(&uri.0), |path| self.canonical_path(&path)),
        }
    }

    /// The URI of a file that is not open. It goes through the editor's own name for the folder, or the editor would
    /// take it for another file.
    pub(super) fn uri_of(&self, path: &Path) -> Uri {
        let inside = |folder: &PathBuf| Some(folder.join(path.strip_prefix(Disk.canonical_path(folder)).ok()?));
        uri::from_path(self.folders.iter().find_map(inside).as_deref().unwrap_or(path))
    }

    /// If links have let the editor open a file twice, this is the one that it changed last.
    pub(super) fn open_at(&self, path: &Path) -> Option<&Arc<Document>> {
        self.open.iter().rfind(|document| document.path == path)
    }

    /// `path` is canonical. A file that is not open is read each time, as not every editor tells when it changes.
    pub(super) fn document(&self, path: &Path) -> Option<Arc<Document>> {
        self.open_at(path).cloned().or_else(|| {
            let bytes = self.read(path, Limit::BYTES.most).ok()?;
            Some(self.saved.reuse(Document::new(self.uri_of(path), path.to_owned(), None, &bytes)))
        })
    }

    /// The files that may include an open document: the open ones, and the saved ones that include anything.
    pub(super) fn possible_includers(&self) -> impl Iterator<Item = &PathBuf> {
        let open = || self.open.iter().map(|document| &document.path);
        open().chain(self.saved.includers(&self.folders, open()))
    }

    /// Reads the grammar whose main file is `root`, as every command does.
    pub(super) fn read_grammar(&self, root: &Path, cancellation: &Cancellation) -> (Pipeline, Parsed) {
        let (mut pipeline, parsed) = self.options.read(self, root, |path| self.saved.features(path));
        pipeline.options.limits.cancellation = cancellation.clone();
        cancellation.stop_if_cancelled();
        (pipeline, parsed)
    }
}

impl Files for Workspace {
    fn read(&self, path: &Path, max_bytes: usize) -> io::Result<Vec<u8>> {
        match self.open_at(&self.canonical_path(path)) {
            Some(document) => Ok(document.text.as_bytes()[..document.text.len().min(max_bytes)].to_vec()),
            // A pipe would block for ever, and `/dev/stdin` would take the editor's messages.
            None if !path.metadata()?.is_file() => Err(io::Error::other("it is not a plain file")),
            None => Disk.read(path, max_bytes),
        }
    }

    fn canonical_path(&self, path: &Path) -> PathBuf {
        if self.open_at(path).is_some() { path.to_owned() } else { Memory::default().canonical_path(path) }
    }
}
