//! The edits for a text, which are chosen before any action runs.

use alloc::vec::Vec;

use crate::errors::{RawEdit, RawError, RawRepair};

/// An error, and its repair if it has one.
pub(crate) type Repaired<E> = (RawError<E>, Option<RawRepair>);

pub(crate) struct Plan<E> {
    /// Each error, and if it has a repair, whether the fallback made that.
    pub errors: Vec<(RawError<E>, Option<bool>)>,
    /// In the order of the text.
    pub edits: Vec<RawEdit>,
    /// The error that each edit belongs to. That is the first error after it, so these are in order too.
    pub owners: Vec<usize>,
    /// How many tokens of the edited text the parser takes.
    pub tokens: usize,
    pub is_accepted: bool,
}

impl<E> Plan<E> {
    pub fn for_sentence() -> Self {
        Self { errors: Vec::new(), edits: Vec::new(), owners: Vec::new(), tokens: usize::MAX, is_accepted: true }
    }

    /// A plan whose edits belong to no error.
    pub fn of_edits(edits: Vec<RawEdit>) -> Self {
        Self { edits, ..Self::for_sentence() }
    }

    /// Each error with its repair. `others` are the errors that the parse with the edits has met, each with the number of
    /// edits that it had made by then.
    pub fn into_errors(self, others: Vec<(usize, RawError<E>)>) -> Vec<Repaired<E>> {
        let no_edits = |is_fallback| RawRepair { edits: Vec::new(), is_fallback };
        let mut errors =
            Vec::from_iter(self.errors.into_iter().map(|(error, is_fallback)| (error, is_fallback.map(no_edits))));
        for (&edit, &owner) in self.edits.iter().zip(&self.owners) {
            errors[owner].1.iter_mut().for_each(|repair| repair.edits.push(edit));
        }
        let (mut errors, mut all) = (errors.into_iter().enumerate().peekable(), Vec::new());
        for (applied, other) in others {
            let last_before = self.owners.get(..applied).and_then(|owners| owners.last().copied());
            while let Some((_, error)) = errors.next_if(|&(index, _)| Some(index) <= last_before) {
                all.push(error);
            }
            all.push((other, None));
        }
        all.extend(errors.map(|(_, error)| error));
        all
    }
}
