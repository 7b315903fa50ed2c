//! The error that a generated parser gives.

use core::fmt;

use super::message::Message;
use super::raw::Cause;
use super::{BoxError, Expected, Label, LineColumn, RawError, render};
use crate::base::Span;
use crate::tables::Vocabulary;

/// The kinds of [`Error`].
///
#[doc = example!()]
/// use lr1_rt::ErrorKind;
///
/// let kind = |input| parser::parse_sum(input).unwrap_err().kind();
/// assert_eq!(kind("1 2"), ErrorKind::UnexpectedToken);
/// assert_eq!(kind("1 +"), ErrorKind::UnexpectedEnd);
/// assert_eq!(kind("1 @"), ErrorKind::InvalidToken);
/// assert_eq!(kind("999"), ErrorKind::User);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token stands where the grammar does not allow it.
    UnexpectedToken,
    /// The input ends too early.
    UnexpectedEnd,
    /// No token's pattern matches the text.
    InvalidToken,
    /// The input ends inside a token or a comment.
    UnfinishedToken,
    /// The input nests deeper than the grammar's `%max_depth`.
    TooDeep,
    /// Without `alloc`, the text that a push parser has to hold does not fit its buffer.
    TooLong,
    /// An action, or your own lexer, failed: see [`Error::user`].
    User,
    /// In a grammar that forks, the best parses of the input tie: see [`Error::alternatives`].
    Ambiguous,
    /// In a grammar that forks, the parses that are still possible pass `%max_stacks` or `%max_forest`.
    TooManyForks,
}

/// Why a parse failed, and where. `E` is the grammar's `%error` type.
///
/// It borrows nothing from the input. It displays as one line that ends in the byte offset;
/// [`render`](Self::render) shows the line, the column and the text.
///
#[doc = example!()]
/// let error = parser::parse_sum("1 + )").unwrap_err();
/// assert_eq!(error.span().range(), 4..5);
/// assert_eq!(error.found(), Some(r#"")""#));
/// assert_eq!(error.to_string(), r#"expected a number or "(", found ")" at offset 4"#);
/// ```
#[derive(Clone, PartialEq, Eq)]
pub struct Error<E = BoxError> {
    // Boxed, so that a `Result` is no larger than its value.
    #[cfg(feature = "alloc")]
    details: alloc::boxed::Box<Details<E>>,
    #[cfg(not(feature = "alloc"))]
    details: Details<E>,
}

#[derive(Clone)]
struct Details<E> {
    raw: RawError<E>,
    vocabulary: Vocabulary<'static>,
}

impl<E: PartialEq> PartialEq for Details<E> {
    fn eq(&self, other: &Self) -> bool {
        self.raw == other.raw && self.vocabulary.names == other.vocabulary.names
    }
}

impl<E: Eq> Eq for Details<E> {}

impl<E> Error<E> {
    #[cold]
    pub(crate) fn new(raw: RawError<E>, vocabulary: Vocabulary<'static>) -> Self {
        let details = Details { raw, vocabulary };
        #[cfg(feature = "alloc")]
        let details = alloc::boxed::Box::new(details);
        Self { details }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn into_raw(self) -> RawError<E> {
        self.details.raw
    }

    /// What went wrong.
    pub fn kind(&self) -> ErrorKind {
        self.details.raw.kind()
    }

    /// The token that was found, the alternative whose action failed, or the text that is ambiguous. It is empty at the end of input.
    pub fn span(&self) -> Span {
        self.details.raw.span()
    }

    /// The name of the terminal that was found, or `$` for the end of input. It is `None` if the error is not
    /// about a token.
    pub fn found(&self) -> Option<&'static str> {
        self.details.raw.found().map(|found| self.details.vocabulary.names.name(found))
    }

    /// Exactly the terminals that could have come here. There are none if the syntax is not at fault.
    pub fn expected(&self) -> Expected {
        self.details.raw.expected().into_names(self.details.vocabulary.names)
    }

    /// The innermost token that is still open, such as a `(` or a `begin`, if its closer is among the expected terminals.
    ///
    #[doc = example!()]
    /// assert_eq!(parser::parse_sum("1 + ((2) + 3").unwrap_err().opener().unwrap().range(), 4..5);
    /// assert_eq!(parser::parse_sum("1 + (2 +").unwrap_err().opener(), None);
    /// ```
    pub fn opener(&self) -> Option<Span> {
        self.details.raw.opener()
    }

    /// If the input is [ambiguous](ErrorKind::Ambiguous), the productions of two ways to read the [`span`](Self::span),
    /// such as `Sum → Sum "+" Sum`. They are the same if one production divides that text in two ways.
    pub fn alternatives(&self) -> Option<[&'static str; 2]> {
        self.details.raw.alternatives(self.details.vocabulary)
    }

    /// The other places that [`render`](Self::render) points at, in the order of the input: the [`opener`](Self::opener),
    /// the character at which a token goes wrong, or the start of an unclosed comment.
    pub fn labels(&self) -> impl Iterator<Item = Label<'static>> + Clone + use<E> {
        self.details.raw.label(self.details.vocabulary).into_iter()
    }

    /// What the action, or your own lexer, failed with.
    ///
    #[doc = example!()]
    /// use core::num::IntErrorKind;
    ///
    /// let error = parser::parse_sum("1 + 999").unwrap_err();
    /// assert_eq!(error.user().unwrap().kind(), &IntErrorKind::PosOverflow);
    /// assert_eq!(error.span().range(), 4..7);
    /// ```
    pub fn user(&self) -> Option<&E> {
        match &self.details.raw.cause {
            Cause::User(error) => Some(error),
            _ => None,
        }
    }

    /// Takes out what [`user`](Self::user) shows.
    ///
    #[doc = example!()]
    /// assert!(parser::parse_sum("999").unwrap_err().into_user().is_ok());
    /// assert!(parser::parse_sum("1 +").unwrap_err().into_user().is_err());
    /// ```
    ///
    /// # Errors
    ///
    /// Gives any other kind of error back.
    pub fn into_user(self) -> Result<E, Self> {
        match self.details.raw.cause {
            Cause::User(error) => Ok(error),
            _ => Err(self),
        }
    }

    /// The same error with another type for what [`user`](Self::user) shows.
    ///
    #[doc = example!()]
    /// let error = parser::parse_sum("999").unwrap_err().map_user(|_| "the number is too large");
    /// assert_eq!(error.to_string(), "the number is too large at offset 0");
    /// ```
    pub fn map_user<F>(self, change: impl FnOnce(E) -> F) -> Error<F> {
        let cause = match self.details.raw.cause {
            Cause::Syntax(syntax) => Cause::Syntax(syntax),
            Cause::TooDeep { limit } => Cause::TooDeep { limit },
            Cause::TooLong { limit } => Cause::TooLong { limit },
            Cause::Forking(fault) => Cause::Forking(fault),
            Cause::User(error) => Cause::User(change(error)),
        };
        Error::new(RawError { span: self.details.raw.span, cause }, self.details.vocabulary)
    }

    /// Where the error starts in `input`, which is the text that was parsed.
    ///
    #[doc = example!()]
    /// let input = "1 +\n  + 2";
    /// assert_eq!(parser::parse_sum(input).unwrap_err().line_column(input).to_string(), "2:3");
    /// ```
    pub fn line_column(&self, input: &(impl AsRef<[u8]> + ?Sized)) -> LineColumn {
        LineColumn::of(input, self.span().start)
    }
}

impl<E: fmt::Display> Error<E> {
    /// What went wrong, without the place.
    ///
    #[doc = example!()]
    /// let error = parser::parse_sum("(1 23").unwrap_err();
    /// assert_eq!(error.message().to_string(), r#"expected ")" or "+", found number "23""#);
    /// ```
    pub fn message(&self) -> impl fmt::Display {
        self.details.raw.message(self.details.vocabulary)
    }

    /// The message, then `name:line:column`, then that line of `input` with the span underlined, and the
    /// [`labels`](Self::labels) at their lines.
    ///
    #[doc = example!()]
    /// let input = "1 + )";
    /// let error = parser::parse_sum(input).unwrap_err();
    /// assert_eq!(error.render("sum.txt", input).to_string(), r#"error: expected a number or "(", found ")"
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + )
    ///   |     ^"#);
    /// ```
    pub fn render<'a>(&'a self, name: &'a str, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display {
        render(
            self.message(),
            name,
            input.as_ref(),
            (self.span(), None::<&str>),
            self.labels().map(|label| (label.span(), label)),
        )
    }
}

impl<E: fmt::Display> fmt::Display for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at offset {}", self.message(), self.span().start)
    }
}

impl<E: fmt::Debug> fmt::Debug for Error<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Error(")?;
        Message { cause: &self.details.raw.cause, vocabulary: self.details.vocabulary }.write(f, E::fmt)?;
        write!(f, " at {})", self.span())
    }
}

/// `E` need not be an error itself, as a boxed error and a `String` are not. So it is part of the message,
/// and not a `source`.
impl<E: fmt::Debug + fmt::Display> core::error::Error for Error<E> {}
