//! Checks one grammar as `lr1 check` does, and words its problems as the protocol's diagnostics.

use std::path::Path;
use std::sync::Arc;

use gen_lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity};

use super::document::Document;
use super::workspace::Workspace;
use crate::base::cancellation::Cancellation;
use crate::base::diagnostics::{Location, Problem, Severity, SourceFile};
use crate::front::files::Files;
use crate::grammar::Grammar;
use crate::lr::explain::Effort;
use crate::pipeline::{Pipeline, unexpected_conflicts};

/// What a check has found.
pub(super) struct Report {
    /// The files as they were read, in the order of their `FileId`s. There is at least the main file.
    pub(super) documents: Vec<Arc<Document>>,
    pub(super) problems: Vec<Problem>,
    /// `None` if an error has kept the grammar from being expanded.
    pub(super) grammar: Option<Arc<Grammar>>,
}

/// A thorough search for the examples of conflicts can take seconds. So `found` first gets the result of a short one.
pub(super) fn check(
    workspace: &Workspace,
    root: &Path,
    cancellation: &Cancellation,
    found: impl FnOnce(Report),
) -> Report {
    let (mut pipeline, parsed) = workspace.read_grammar(root, cancellation);
    let loaded = parsed.complete().and_then(|file| pipeline.expand(file));
    let grammar = loaded.as_ref().map(|loaded| Arc::new(loaded.expanded.grammar.clone()));
    let document = |source: &SourceFile| {
        let path = workspace.canonical_path(&source.path);
        let unchanged = workspace.document(&path).filter(|it| it.version.is_some() || it.text == source.text);
        unchanged
            .unwrap_or_else(|| Arc::new(Document::new(workspace.uri_of(&path), path, None, source.text.as_bytes())))
    };
    let mut documents: Vec<_> = pipeline.sources.iter().map(document).collect();
    if documents.is_empty() {
        documents.push(main_document(workspace, root));
    }
    let report = |pipeline: &Pipeline| Report {
        documents: documents.clone(),
        problems: pipeline.problems.iter().cloned().collect(),
        grammar: grammar.clone(),
    };
    let Some(built) = loaded.and_then(|loaded| pipeline.construct(loaded, &mut |_| {})) else {
        return report(&pipeline);
    };
    cancellation.stop_if_cancelled();
    let count = unexpected_conflicts(&built, Severity::Error);
    if count.is_some() {
        let before = pipeline.problems.clone();
        pipeline.check_and_compile(&built, Some(Effort::Build));
        found(report(&pipeline).without(&count));
        pipeline.problems = before;
    }
    pipeline.check_and_compile(&built, Some(Effort::Thorough));
    report(&pipeline).without(&count)
}

/// A place for the problems of a grammar of which nothing was read.
fn main_document(workspace: &Workspace, root: &Path) -> Arc<Document> {
    let empty = || Arc::new(Document::new(workspace.uri_of(root), root.to_owned(), None, b""));
    workspace.open_at(root).cloned().unwrap_or_else(empty)
}

impl Report {
    /// The report of a check that has panicked.
    pub(super) fn of_failure(workspace: &Workspace, root: &Path) -> Self {
        let problem = Problem::error("lr1 failed while it checked this grammar")
            .note("this is a bug in lr1; the server's standard error says where");
        Self { documents: vec![main_document(workspace, root)], problems: vec![problem], grammar: None }
    }

    /// Drops the count of the conflicts if it has no place. It would mark the first line, and each has its own report.
    fn without(mut self, count: &Option<Problem>) -> Self {
        if let Some(count) = count.as_ref().filter(|count| count.labels.is_empty()) {
            self.problems.retain(|problem| problem.message != count.message);
        }
        self
    }

    pub(super) fn document(&self, at: Location) -> &Document {
        &self.documents[at.file.0 as usize]
    }

    /// Whether each file still has the text that was checked.
    pub(super) fn is_current(&self, workspace: &Workspace) -> bool {
        self.documents.iter().all(|old| workspace.document(&old.path).is_some_and(|new| new.text == old.text))
    }

    /// Gives the diagnostic, and the file that it is in. A problem with no place is put at the start of the main file.
    pub(super) fn diagnostic(&self, problem: &Problem) -> (&Document, Diagnostic) {
        let first = problem.labels.first();
        let at = first.map_or(Location::START, |label| label.at);
        let mut lines = vec![problem.message.clone()];
        lines.extend(first.map(|label| label.text.clone()).filter(|text| !text.is_empty()));
        lines.extend(problem.notes.iter().map(|note| format!("note: {note}")));
        lines.extend(problem.helps.iter().map(|help| format!("help: {help}")));
        let related = problem.labels.iter().skip(1).map(|label| DiagnosticRelatedInformation {
            location: self.document(label.at).location(label.at.range()),
            message: if label.text.is_empty() { "also here".to_owned() } else { label.text.clone() },
        });
        let diagnostic = Diagnostic {
            range: self.document(at).range(at.range()),
            severity: Some(match problem.severity {
                Severity::Error => DiagnosticSeverity::Error,
                Severity::Warning => DiagnosticSeverity::Warning,
            }),
            code: None,
            code_description: None,
            source: Some("lr1".to_owned()),
            message: lines.join("\n").into(),
            tags: None,
            related_information: (problem.labels.len() > 1).then(|| related.collect()),
            data: None,
        };
        (self.document(at), diagnostic)
    }
}
