//! Errors and warnings in the form in which the stages report and collect them.

use super::{Fix, Location, Severity};

/// Only this many errors, and as many warnings, are kept, because rendering each takes a pass over its file.
const MAX_KEPT: usize = 100;
/// [`Problem::labels`] points at no more than this many places.
const MAX_LABELS: usize = 10;

/// A place that a problem points at.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub(crate) at: Location,
    pub(crate) text: String,
}

/// An error or a warning: where, why, and what to do.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) severity: Severity,
    pub(crate) message: String,
    /// The first label marks the problem itself, and the others mark related places.
    pub(crate) labels: Vec<Label>,
    pub(crate) notes: Vec<String>,
    pub(crate) helps: Vec<String>,
    /// What the helps advise, where that is an exact change to the text. A box is smaller than a vector, and many
    /// results hold a problem.
    pub(crate) fixes: Box<[Fix]>,
}

impl Problem {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity, message, labels: Vec::new(), notes: Vec::new(), helps: Vec::new(), fixes: Box::default() }
    }

    pub(crate) fn error(message: impl Into<String>) -> Self {
        Self::new(Severity::Error, message)
    }

    pub(crate) fn warning(message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, message)
    }

    /// Points at a place; `text` may be empty.
    pub(crate) fn label(mut self, at: Location, text: impl Into<String>) -> Self {
        self.labels.push(Label { at, text: text.into() });
        self
    }

    /// Points at the first few of any number of places.
    pub(crate) fn labels(mut self, places: &[(Location, &str)]) -> Self {
        for &(at, text) in places.iter().take(MAX_LABELS) {
            self = self.label(at, text);
        }
        if places.len() > MAX_LABELS { self.note(format!("the first {MAX_LABELS} are shown")) } else { self }
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    pub(crate) fn fix(mut self, fix: Fix) -> Self {
        self.fixes = self.fixes.into_iter().chain([fix]).collect();
        self
    }

    /// Adds the fix that writes `text` in place of what the first label marks.
    pub(crate) fn replacement(self, text: &str) -> Self {
        let Some(at) = self.labels.first().map(|label| label.at) else { return self };
        self.fix(Fix::replace(at, text))
    }

    /// Advises `known` in place of what the first label marks.
    pub(crate) fn did_you_mean(self, known: &str) -> Self {
        self.help(format!("did you mean `{known}`?")).replacement(known)
    }
}

/// The problems found so far. A stage reports all that it can find, and gives `None` if it cannot go on.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problems {
    kept: Vec<Problem>,
    errors: usize,
    warnings: usize,
}

impl Problems {
    pub(crate) fn push(&mut self, problem: Problem) {
        let (count, kind) = match problem.severity {
            Severity::Error => (&mut self.errors, "errors"),
            Severity::Warning => (&mut self.warnings, "warnings"),
        };
        if *count < MAX_KEPT {
            self.kept.push(problem);
        } else if *count == MAX_KEPT {
            self.kept.push(Problem::new(problem.severity, format!("only the first {MAX_KEPT} {kind} are shown")));
        }
        *count += 1;
    }

    /// Says whether more errors would be dropped, so that the caller need not work out advice for them.
    pub(crate) fn is_full(&self) -> bool {
        self.errors > MAX_KEPT
    }

    pub(crate) fn is_full_of_warnings(&self) -> bool {
        self.warnings > MAX_KEPT
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Problem> {
        self.kept.iter()
    }
}
