//! Problems as the stages report them.

use super::{Location, Severity};

/// The most errors, and the most warnings, that are kept. Showing one takes a pass over its file.
const MOST_KEPT: usize = 100;
/// The most places that [`Problem::labels`] points at.
const MOST_LABELS: usize = 10;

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
    /// The first is the place of the problem itself.
    pub(crate) labels: Vec<Label>,
    pub(crate) notes: Vec<String>,
    pub(crate) helps: Vec<String>,
}

impl Problem {
    pub(crate) fn new(severity: Severity, message: impl Into<String>) -> Self {
        let message = message.into();
        Self { severity, message, labels: Vec::new(), notes: Vec::new(), helps: Vec::new() }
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
        for &(at, text) in places.iter().take(MOST_LABELS) {
            self = self.label(at, text);
        }
        if places.len() > MOST_LABELS { self.note(format!("the first {MOST_LABELS} are shown")) } else { self }
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.notes.push(text.into());
        self
    }

    pub(crate) fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }
}

/// The problems found so far. A stage reports all that it can, and gives `None` if it cannot go on.
#[derive(Debug, Default)]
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
        if *count < MOST_KEPT {
            self.kept.push(problem);
        } else if *count == MOST_KEPT {
            self.kept.push(Problem::new(problem.severity, format!("only the first {MOST_KEPT} {kind} are shown")));
        }
        *count += 1;
    }

    /// Whether more errors would be dropped, so that working out advice for them is wasted.
    pub(crate) fn is_full(&self) -> bool {
        self.errors > MOST_KEPT
    }

    pub(crate) fn is_full_of_warnings(&self) -> bool {
        self.warnings > MOST_KEPT
    }

    pub(crate) fn has_errors(&self) -> bool {
        self.errors > 0
    }

    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Problem> {
        self.kept.iter()
    }
}
