//! The other places that an error points at, beside its own span.

use core::fmt;

use crate::base::Span;

/// A place that explains an error, such as the bracket that is still open. It displays as a short phrase.
///
#[doc = example!()]
/// let error = parser::parse_sum("(1 + 2").unwrap_err();
/// let label = error.labels().next().unwrap();
/// assert_eq!((label.span().range(), label.to_string()), (0..1, r#"")" would close this"#.to_owned()));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label<'t> {
    pub(super) span: Span,
    pub(super) text: LabelText<'t>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LabelText<'t> {
    /// An opener, with the phrase for its closer.
    Opener(&'t str),
    CommentStart,
    WrongCharacter,
    /// Where repair has inserted the token with this phrase.
    #[cfg(feature = "alloc")]
    Missing(&'t str),
    /// The closer that repair has deleted.
    #[cfg(feature = "alloc")]
    Surplus,
}

impl Label<'_> {
    /// Where it points.
    pub fn span(&self) -> Span {
        self.span
    }
}

impl fmt::Display for Label<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.text {
            LabelText::Opener(closer) => write!(f, "{closer} would close this"),
            LabelText::CommentStart => f.write_str("it starts here"),
            LabelText::WrongCharacter => f.write_str("this cannot stand here"),
            #[cfg(feature = "alloc")]
            LabelText::Missing(token) => write!(f, "{token} seems to be missing here"),
            #[cfg(feature = "alloc")]
            LabelText::Surplus => f.write_str("this seems to be one too many"),
        }
    }
}
