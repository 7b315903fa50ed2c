//! The errors of a tree during a reparse. Each belongs to the segments that hold its edits, or if it has none to the one
//! in which the parser has found it.

use alloc::vec::Vec;
use core::ops::Range;

use super::change::Change;
use crate::base::Span;
use crate::drivers::repair::text::Repaired;
use crate::errors::{ErrorKind, RawEdit, RawError};

pub(super) struct Errors<E>(pub Vec<Repaired<E>>);

fn is_tie<E>(error: &RawError<E>) -> bool {
    error.kind() == ErrorKind::Ambiguous
}

/// Where the parser finds an error.
fn place<E>(error: &RawError<E>) -> usize {
    if is_tie(error) { error.span().end } else { error.span().start }
}

fn edits<E>((_, repair): &Repaired<E>) -> impl Iterator<Item = &RawEdit> {
    repair.iter().flat_map(|repair| &repair.edits)
}

/// Where its edits lie, and where it is found.
fn places<E>(repaired: &Repaired<E>) -> impl Iterator<Item = usize> {
    edits(repaired).map(|edit| edit.after).chain([place(&repaired.0)])
}

impl<E> Errors<E> {
    /// Moves all errors. If some point at text that has changed, it gives the stretch in which they have to be found again.
    pub fn apply(&mut self, change: Change) -> Option<Span> {
        let mut stale = None::<Span>;
        for repaired in &mut self.0 {
            let ((error, repair), mut is_stale) = (&mut *repaired, false);
            let edits_mut = repair.iter_mut().flat_map(|repair| &mut repair.edits);
            let of_edits = edits_mut.flat_map(|edit| {
                edit.after = change.moved_span(Span::new(0, edit.after)).end;
                edit.spans_mut()
            });
            for span in error.spans_mut().chain(of_edits) {
                is_stale |= change.alters(*span);
                *span = change.moved_span(*span);
            }
            if is_stale {
                stale = places(repaired).map(|at| Span::new(at, at)).chain(stale).reduce(Span::join);
            }
        }
        stale
    }

    /// Puts `new` in the place of the errors and edits of a window.
    pub fn replace(&mut self, window: Range<usize>, new: Vec<Repaired<E>>) {
        self.0.retain_mut(|(error, repair)| match repair.as_mut().filter(|repair| !repair.edits.is_empty()) {
            Some(repair) => {
                repair.edits.retain(|edit| !window.contains(&edit.after));
                !repair.edits.is_empty()
            }
            None => !window.contains(&place(error)),
        });
        self.0.extend(new);
        self.0.sort_by_key(|(error, _)| place(error));
    }

    /// How many errors have their place or an edit in `stretch`.
    pub fn count_in(&self, stretch: Range<usize>) -> usize {
        self.0.iter().filter(|it| places(it).any(|at| stretch.contains(&at))).count()
    }

    /// In the order of the text.
    pub fn edits_in(&self, stretch: Range<usize>) -> Vec<RawEdit> {
        let mut found = Vec::from_iter(self.0.iter().flat_map(edits).filter(|it| stretch.contains(&it.after)).copied());
        found.sort_by_key(|edit| (edit.after, edit.empty_tokens));
        found
    }

    /// Up to there, the tree is that of a parse with no repairs.
    pub fn first_edit(&self) -> Option<usize> {
        self.0.iter().flat_map(edits).map(|edit| edit.after).min()
    }

    /// No error or edit lies after it.
    pub fn last_place(&self) -> usize {
        self.0.iter().flat_map(places).max().unwrap_or(0)
    }

    pub fn place_of_leading_tie(&self) -> Option<usize> {
        self.0.first().filter(|(error, _)| is_tie(error)).map(|(error, _)| place(error))
    }

    fn index_of(&self, error: &RawError<E>) -> Option<usize> {
        self.0.iter().position(|(listed, _)| !is_tie(listed) && listed.span() == error.span())
    }

    pub fn has_one_at(&self, error: &RawError<E>) -> bool {
        self.index_of(error).is_some()
    }

    /// Makes `error` the first syntax error, in the place of one with its span. It takes over the repair of that one, and the
    /// opener that the repair has blamed.
    pub fn put_first(&mut self, mut error: RawError<E>) -> Option<()> {
        let (index, first_edit) = (self.index_of(&error)?, self.first_edit().unwrap_or(usize::MAX));
        let listed = &mut self.0[index].0;
        if let Some((own, blamed)) = error.opener_mut().zip(listed.opener_mut())
            && own.closer == blamed.closer
        {
            *own = *blamed;
        }
        *listed = error;
        let ties_before = self.0.iter().take_while(|(error, _)| is_tie(error) && place(error) < first_edit).count();
        self.0[ties_before..=index].rotate_right(1);
        Some(())
    }
}
