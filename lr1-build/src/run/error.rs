//! The errors of an interpreted parse. Unlike a generated parser's, they own their words.

use lr1_rt::internals as rt;
use lr1_rt::{EditKind, ErrorKind, LineColumn, Span};

/// What `lr1_rt::Error` tells, with terminals by their names.
pub(crate) struct SyntaxError {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) found: Option<String>,
    /// In the order of their names.
    pub(crate) expected: Vec<String>,
    pub(crate) message: String,
}

impl SyntaxError {
    pub(super) fn new(error: &rt::RawError<String>, vocabulary: rt::Vocabulary<'_>) -> Self {
        let name = |terminal| vocabulary.names.name(terminal).to_owned();
        let mut expected: Vec<_> = error.expected().iter().map(name).collect();
        expected.sort_unstable();
        let message = error.message(vocabulary).to_string();
        Self { kind: error.kind(), span: error.span(), found: error.found().map(name), expected, message }
    }

    pub(crate) fn line_column(&self, input: &[u8]) -> LineColumn {
        LineColumn::of(input, self.span.start)
    }

    pub(crate) fn render(&self, name: &str, input: &[u8]) -> String {
        self.span.render(&self.message, name, input).to_string()
    }
}

/// What `lr1_rt::RepairedError` tells.
pub(crate) struct RepairedError {
    pub(crate) error: SyntaxError,
    pub(crate) repair: Option<Repair>,
}

impl RepairedError {
    pub(crate) fn render(&self, name: &str, input: &[u8]) -> String {
        let shown = self.error.render(name, input);
        if let Some(repair) = &self.repair { format!("{shown} {}", repair.description) } else { shown }
    }
}

/// What `lr1_rt::Repair` tells.
pub(crate) struct Repair {
    pub(crate) description: String,
    /// Each with the name of its terminal, unless it deletes unrecognised text.
    pub(crate) edits: Vec<(EditKind, Option<String>, Span)>,
    pub(crate) is_fallback: bool,
}

impl Repair {
    pub(super) fn new(repair: &rt::RawRepair, input: &[u8], names: &rt::Names<'_>, repairs: &rt::Repairs<'_>) -> Self {
        let edit = |&(kind, rt::Token { terminal, span }): &(EditKind, rt::Token)| {
            (kind, (terminal != rt::Terminal::INVALID).then(|| names.name(terminal).to_owned()), span)
        };
        let edits = repair.edits.iter().map(edit).collect();
        Self { description: repair.describe(input, repairs), edits, is_fallback: repair.is_fallback }
    }
}
