//! The tokens that a [`LocatedError`] will hold.

use alloc::vec::Vec;

use super::Locations;
use crate::errors::{Error, ErrorKind, LocatedError};

/// The token at which the last syntax error was found, and the tokens that were skipped since.
#[derive(Clone, Debug)]
pub struct KeptTokens<T, L> {
    found: Option<(L, T, L)>,
    dropped: Vec<(L, T, L)>,
}

impl<T, L: Clone + Default> KeptTokens<T, L> {
    /// Notes a token that the parser did not shift. The end of input and unrecognised text are `None`.
    #[cold]
    pub fn found(&mut self, token: Option<(L, T, L)>) {
        self.found = token;
    }

    /// Keeps a token that the parser has skipped.
    #[cold]
    pub fn skip(&mut self, token: Option<(L, T, L)>) {
        self.dropped.extend(token);
    }

    /// Joins an error and the tokens, which it hands over.
    #[cold]
    pub fn attach<E, const N: usize>(&mut self, error: Error<E>, locations: &Locations<L, N>) -> LocatedError<T, L, E> {
        let is_about_token = matches!(error.kind(), ErrorKind::UnexpectedToken | ErrorKind::InvalidToken);
        let found = self.found.take().filter(|_| is_about_token);
        let location = match &found {
            Some((start, ..)) => start.clone(),
            None if matches!(error.kind(), ErrorKind::InvalidToken | ErrorKind::UnfinishedToken) => {
                locations.of_empty()
            }
            None => locations.last_end(),
        };
        LocatedError { error, location, found, dropped: core::mem::take(&mut self.dropped) }
    }

    /// Forgets the tokens.
    pub fn clear(&mut self) {
        self.found = None;
        self.dropped.clear();
    }
}

impl<T, L> Default for KeptTokens<T, L> {
    fn default() -> Self {
        Self { found: None, dropped: Vec::new() }
    }
}
