//! The errors of an interpreted parse. Unlike a generated parser's, they own their words.

use lr1_rt::internals as rt;
use lr1_rt::{EditKind, ErrorKind, Label, LineColumn, Span};

/// What `lr1_rt::Error` tells, with terminals by their names.
pub(crate) struct SyntaxError {
    pub(crate) kind: ErrorKind,
    pub(crate) span: Span,
    pub(crate) found: Option<String>,
    /// In the order of their names.
    pub(crate) expected: Vec<String>,
    pub(crate) message: String,
    pub(crate) opener: Option<Span>,
    labels: Vec<(Span, String)>,
}

impl SyntaxError {
    pub(super) fn new(error: &rt::RawError<String>, vocabulary: rt::Vocabulary<'_>) -> Self {
        let name = |terminal| vocabulary.names.name(terminal).to_owned();
        let mut expected: Vec<_> = error.expected().iter().map(name).collect();
        expected.sort_unstable();
        let message = error.message(vocabulary).to_string();
        let (opener, labels) = (error.opener(), owned(error.label(vocabulary)));
        Self {
            kind: error.kind(),
            span: error.span(),
            found: error.found().map(name),
            expected,
            message,
            opener,
            labels,
        }
    }

    pub(crate) fn line_column(&self, input: &[u8]) -> LineColumn {
        LineColumn::of(input, self.span.start)
    }

    pub(crate) fn render(&self, name: &str, input: &[u8]) -> String {
        self.render_with(None, &self.labels, name, input)
    }

    fn render_with(&self, note: Option<&String>, labels: &[(Span, String)], name: &str, input: &[u8]) -> String {
        let labels = labels.iter().map(|(span, text)| (*span, text));
        rt::render(&self.message, name, input, (self.span, note), labels).to_string()
    }
}

fn owned<'t>(labels: impl IntoIterator<Item = Label<'t>>) -> Vec<(Span, String)> {
    labels.into_iter().map(|label| (label.span(), label.to_string())).collect()
}

/// What `lr1_rt::RepairedError` tells.
pub(crate) struct RepairedError {
    pub(crate) error: SyntaxError,
    pub(crate) repair: Option<Repair>,
}

impl RepairedError {
    pub(crate) fn render(&self, name: &str, input: &[u8]) -> String {
        let labels = self.repair.as_ref().map(|repair| &repair.labels);
        let note = self.repair.as_ref().filter(|repair| !repair.is_elsewhere).map(|repair| &repair.description);
        self.error.render_with(note, labels.unwrap_or(&self.error.labels), name, input)
    }
}

/// What `lr1_rt::Repair` tells.
pub(crate) struct Repair {
    pub(crate) description: String,
    pub(crate) edits: Vec<Edit>,
    pub(crate) is_fallback: bool,
    is_elsewhere: bool,
    labels: Vec<(Span, String)>,
}

/// What `lr1_rt::Edit` tells.
pub(crate) struct Edit {
    pub(crate) kind: EditKind,
    pub(crate) span: Span,
    pub(crate) terminal: Option<String>,
    /// The quote, if it closes a string.
    pub(crate) closing: Option<String>,
}

impl Repair {
    pub(super) fn new(
        repair: &rt::RawRepair,
        error: &rt::RawError<String>,
        input: &[u8],
        vocabulary: rt::Vocabulary<'_>,
        repairs: &rt::Repairs<'_>,
    ) -> Self {
        let names = vocabulary.names;
        let edit = |edit: &rt::RawEdit| Edit {
            kind: edit.kind(),
            span: edit.span(),
            terminal: edit.terminal(names).map(str::to_owned),
            closing: edit.closes_string().then(|| edit.text(names, repairs).to_owned()),
        };
        Self {
            description: repair.describe(input, names, repairs),
            edits: repair.shown_edits().map(edit).collect(),
            is_fallback: repair.is_fallback,
            is_elsewhere: repair.is_elsewhere(error, input, repairs),
            labels: owned(repair.labels(error, input, vocabulary, repairs)),
        }
    }
}
