//! Changes to a grammar's text that remove a problem, in a form that an editor can apply.
#![cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the language server reads a fix"))]

use super::Location;

/// One way to remove a problem. It is written in the notation of `.lr` files.
#[derive(Clone, Debug)]
pub(crate) struct Fix {
    /// The entry in an editor's menu, such as "Write `pub` before `Sum`".
    pub(crate) title: String,
    /// They do not overlap. Texts that are added at one place keep this order.
    pub(crate) edits: Vec<Edit>,
}

impl Fix {
    pub(crate) fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Self {
        Self { title: title.into(), edits: edits.into_iter().collect() }
    }

    pub(crate) fn replace(at: Location, text: &str) -> Self {
        Self::new(format!("Change to `{text}`"), [Edit::Replace(at, text.to_owned())])
    }
}

/// An *item* is a whole rule or directive, with its doc comments and attributes.
#[derive(Clone, Debug)]
pub(crate) enum Edit {
    Replace(Location, String),
    /// Adds a line before the item around the location.
    LineBefore(Location, String),
    /// Adds a line after the item around the location.
    LineAfter(Location, String),
    /// Takes a name out of a directive's list, and removes the directive if no name is left.
    Unlist(Location),
}

impl Edit {
    pub(crate) fn before(at: Location, text: impl Into<String>) -> Self {
        Self::Replace(Location { end: at.start, ..at }, text.into())
    }

    pub(crate) fn after(at: Location, text: impl Into<String>) -> Self {
        Self::Replace(Location { start: at.end, ..at }, text.into())
    }
}
