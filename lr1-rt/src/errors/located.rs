//! An error that holds the lexer's own tokens and locations.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Deref;

use super::{BoxError, Error};

/// An [`Error`] with the tokens that it is about, each between its start and its end.
///
/// It is the value of `!`, and what `parse_name` fails with if the grammar says `%keep_tokens;` or `%location`. `T` is
/// your lexer's token, and for the generated lexer the pair of the terminal's name and the token's text. `L` is the
/// grammar's `%location`. It dereferences to its error.
///
#[doc = example!("words")]
/// // This grammar says `%keep_tokens;`, and takes one word.
/// let error = parser::parse_word("one two").unwrap_err();
/// assert_eq!(error.found, Some((4, ("WORD", "two"), 7)));
/// assert_eq!(error.kind(), lr1_rt::ErrorKind::UnexpectedToken);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LocatedError<T, L = usize, E = BoxError> {
    /// What went wrong.
    pub error: Error<E>,
    /// The start of the token or the text that was found, or else the end of the last token that was read.
    pub location: L,
    /// The token that could not come here. There is none at the end of input, or if the syntax is not at fault.
    pub found: Option<(L, T, L)>,
    /// The tokens that were skipped, from the one found up to the first that could follow `!`.
    pub dropped: Vec<(L, T, L)>,
}

impl<T, L, E> LocatedError<T, L, E> {
    /// As [`Error::into_user`].
    ///
    /// # Errors
    ///
    /// Gives any other kind of error back, without its tokens.
    pub fn into_user(self) -> Result<E, Error<E>> {
        self.error.into_user()
    }
}

impl<T, L, E> Deref for LocatedError<T, L, E> {
    type Target = Error<E>;

    fn deref(&self) -> &Error<E> {
        &self.error
    }
}

/// The message alone, as an offset means nothing beside locations of another type.
impl<T, L, E: fmt::Display> fmt::Display for LocatedError<T, L, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.error.message().fmt(f)
    }
}

impl<T: fmt::Debug, L: fmt::Debug, E: fmt::Debug + fmt::Display> core::error::Error for LocatedError<T, L, E> {}
