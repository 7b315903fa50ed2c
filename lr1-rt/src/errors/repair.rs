//! What repair tells its caller.

use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::fmt;

use super::{BoxError, Error, Label, render};
use crate::base::Span;

/// A message shows this many edits.
const SHOWN_EDITS: usize = 8;

/// What `recover_name` makes of an input.
///
#[doc = example!()]
/// let recovered = parser::recover_sum("(1 + 2");
/// assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 1));
/// assert!(recovered.into_result().is_err());
/// assert_eq!(parser::recover_sum("1 + 2").map(|sum| sum * 2).into_result(), Ok(6));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
#[non_exhaustive]
pub struct Recovered<T, E = BoxError> {
    /// The value of the repaired input. There is none if an action failed, if the input nests too deeply,
    /// if it is UTF-16, or if only tokens that cannot be inserted would finish it.
    pub value: Option<T>,
    /// Every error, in the order found. Not empty if there is no value.
    pub errors: Vec<RepairedError<E>>,
}

impl<T, E> Recovered<T, E> {
    /// The same errors with another value.
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Recovered<U, E> {
        Recovered { value: self.value.map(change), errors: self.errors }
    }

    /// The value of an input with no errors.
    ///
    /// # Errors
    ///
    /// All of them, if there are any.
    pub fn into_result(self) -> Result<T, Vec<RepairedError<E>>> {
        self.value.filter(|_| self.errors.is_empty()).ok_or(self.errors)
    }
}

/// An error, and what was done about it.
///
#[doc = example!()]
/// let error = &parser::recover_sum("1 2").errors[0];
/// assert_eq!(error.to_string(), r#"expected "+" or end of input, found number "2" at offset 2; inserted `+`"#);
/// assert!(error.render("sum.txt", "1 2").to_string().ends_with("^ inserted `+`"));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RepairedError<E = BoxError> {
    /// What went wrong.
    pub error: Error<E>,
    /// `None` for an error that could not be repaired, so that there is no value.
    pub repair: Option<Repair>,
}

impl<E> From<Error<E>> for RepairedError<E> {
    fn from(error: Error<E>) -> Self {
        Self { error, repair: None }
    }
}

impl<E> RepairedError<E> {
    /// As [`Error::labels`], with one for each edit that lies away from the error. An opener has one only if the repair
    /// closes it.
    pub fn labels(&self) -> impl Iterator<Item = Label<'static>> + Clone {
        labels(&self.error, self.repair.as_ref())
    }
}

fn labels<E>(error: &Error<E>, repair: Option<&Repair>) -> impl Iterator<Item = Label<'static>> + Clone {
    let of_repair = repair.into_iter().flat_map(|repair| &repair.labels);
    error.labels().filter(move |_| repair.is_none()).chain(of_repair.copied())
}

pub(crate) fn render_repaired<'a, E: fmt::Display>(
    (error, repair): (&'a Error<E>, Option<&'a Repair>),
    name: &'a str,
    input: &'a [u8],
) -> impl fmt::Display {
    let labels = labels(error, repair).map(|label| (label.span(), label));
    render(error.message(), name, input, (error.span(), repair.filter(|repair| !repair.is_elsewhere)), labels)
}

impl<E: fmt::Display> RepairedError<E> {
    /// As [`Error::render`], with the repair after the carets or at its own place.
    pub fn render<'a>(&'a self, name: &'a str, input: &'a (impl AsRef<[u8]> + ?Sized)) -> impl fmt::Display {
        render_repaired((&self.error, self.repair.as_ref()), name, input.as_ref())
    }
}

/// ``expected ")", found end of input at offset 6; inserted `)` ``
impl<E: fmt::Display> fmt::Display for RepairedError<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.error)?;
        self.repair.iter().try_for_each(|repair| write!(f, "; {repair}"))
    }
}

impl<E: fmt::Debug + fmt::Display> core::error::Error for RepairedError<E> {}

/// The edits that got the parser past one error.
///
#[doc = example!()]
/// let repair = parser::recover_sum("((1 + 2").errors.remove(0).repair.unwrap();
/// assert_eq!(repair.to_string(), "inserted `)` `)`");
/// assert_eq!((repair.edits().len(), repair.is_fallback()), (2, false));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Repair {
    pub(super) edits: Vec<Edit>,
    pub(super) labels: Vec<Label<'static>>,
    pub(super) is_elsewhere: bool,
    pub(super) is_fallback: bool,
}

impl Repair {
    /// The edits, in the order of the input.
    pub fn edits(&self) -> &[Edit] {
        &self.edits
    }

    /// Whether the search ran out of steps, so that fewer edits might have done.
    pub fn is_fallback(&self) -> bool {
        self.is_fallback
    }
}

/// ``inserted `)`, deleted `]` ``
impl fmt::Display for Repair {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_edits(self.edits.iter().map(|edit| (edit.kind, &*edit.label)), f)
    }
}

/// Writes the first few edits, each given by its kind and its label.
pub(super) fn write_edits(
    edits: impl ExactSizeIterator<Item = (EditKind, impl AsRef<str>)>,
    f: &mut impl fmt::Write,
) -> fmt::Result {
    let hidden = if edits.len() > SHOWN_EDITS + 1 { edits.len() - SHOWN_EDITS } else { 0 };
    let (shown, mut last) = (edits.len() - hidden, None);
    for (kind, label) in edits.take(shown) {
        // Quoted texts can stand side by side, but phrases would run together.
        let (label, is_quoted) = (label.as_ref(), label.as_ref().starts_with(['`', '"']));
        match last.replace((kind, is_quoted)) {
            None => write!(f, "{} {label}", kind.verb())?,
            Some((last, true)) if last == kind && is_quoted => write!(f, " {label}")?,
            Some((last, _)) if last == kind => write!(f, " and {label}")?,
            Some(_) => write!(f, ", {} {label}", kind.verb())?,
        }
    }
    if hidden > 0 { write!(f, ", and {hidden} more edits") } else { Ok(()) }
}

/// The kinds of [`Edit`].
///
#[doc = example!()]
/// use lr1_rt::EditKind;
///
/// let kind = |input| parser::recover_sum(input).errors[0].repair.as_ref().unwrap().edits()[0].kind();
/// assert_eq!((kind("(1"), kind("1)")), (EditKind::Insert, EditKind::Delete));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EditKind {
    /// The parser took a token that is not in the input, or a string that lacks its closing quote.
    Insert,
    /// The parser passed over a token, or over unrecognised text.
    Delete,
}

impl EditKind {
    fn verb(self) -> &'static str {
        match self {
            Self::Insert => "inserted",
            Self::Delete => "deleted",
        }
    }
}

/// One token inserted or deleted. Putting [`text`](Self::text) in place of [`span`](Self::span) makes the edit.
///
#[doc = example!()]
/// let mut text = String::from("(1 + 2");
/// let repair = parser::recover_sum(&text).errors.remove(0).repair.unwrap();
/// for edit in repair.edits().iter().rev() {
///     text.replace_range(edit.span().range(), edit.text());
/// }
/// assert_eq!(text, "(1 + 2)");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub(super) kind: EditKind,
    pub(super) span: Span,
    pub(super) terminal: Option<&'static str>,
    pub(super) text: &'static str,
    pub(super) label: Cow<'static, str>,
}

impl Edit {
    /// Whether it inserts or deletes.
    pub fn kind(&self) -> EditKind {
        self.kind
    }

    /// The deleted token, or the empty span at the end of the token before an inserted one.
    pub fn span(&self) -> Span {
        self.span
    }

    /// The terminal's name as in the grammar, or `None` for unrecognised text.
    pub fn terminal(&self) -> Option<&'static str> {
        self.terminal
    }

    /// A text that an inserted token's pattern matches, or the quote that closes a string. Empty for a deletion, and for a token with no pattern.
    pub fn text(&self) -> &'static str {
        self.text
    }
}

/// ``inserted `)` `` or ``deleted `x` ``
impl fmt::Display for Edit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.kind.verb(), self.label)
    }
}
