//! Tells the editor each file's diagnostics when they change, and clears those that no longer hold.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use gen_lsp_types::{PublishDiagnosticsParams, Uri};

use super::schedule::Schedule;
use super::transport;
use super::workspace::Workspace;

/// What the editor was last told of each file that is open or has diagnostics.
#[derive(Default)]
pub(super) struct Published(BTreeMap<PathBuf, PublishDiagnosticsParams>);

impl Published {
    /// A file that waits for a check keeps what it has, so that nothing flickers while its user types.
    pub(super) fn update(&mut self, workspace: &Workspace, schedule: &Schedule) -> io::Result<()> {
        let mut wanted = BTreeMap::new();
        for document in &workspace.open {
            wanted.insert(document.path.clone(), none(document.uri.clone(), document.version));
        }
        for report in schedule.reports() {
            for (document, diagnostic) in report.problems.iter().map(|problem| report.diagnostic(problem)) {
                let file = wanted.entry(document.path.clone()).or_insert_with(|| none(document.uri.clone(), None));
                // Two grammars that share a file find the same mistakes in it.
                if !file.diagnostics.contains(&diagnostic) {
                    file.diagnostics.push(diagnostic);
                }
            }
        }
        wanted.retain(|path, _| !schedule.awaits(path));

        // The clearing comes first, as the editor may take a file's old URI and its new one for the same.
        for (path, old) in std::mem::take(&mut self.0) {
            if schedule.awaits(&path) || wanted.get(&path).is_some_and(|new| new.uri == old.uri) {
                self.0.insert(path, old);
            } else if !old.diagnostics.is_empty() {
                send(&none(old.uri, None))?;
            }
        }
        for (path, new) in wanted {
            if self.0.get(&path) != Some(&new) {
                send(&new)?;
                self.0.insert(path, new);
            }
        }
        Ok(())
    }

    /// Has a file's diagnostics sent again even if they are the same, as an editor may drop them when it opens a file.
    pub(super) fn repeat(&mut self, path: &Path) {
        self.0.get_mut(path).into_iter().for_each(|old| old.version = None);
    }
}

fn none(uri: Uri, version: Option<i32>) -> PublishDiagnosticsParams {
    PublishDiagnosticsParams { uri, version, diagnostics: Vec::new() }
}

fn send(params: &PublishDiagnosticsParams) -> io::Result<()> {
    transport::notify("textDocument/publishDiagnostics", serde_json::to_value(params)?)
}
