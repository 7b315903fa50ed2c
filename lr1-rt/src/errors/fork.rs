//! What can go wrong only in a parser that forks.

use super::ErrorKind;
use crate::base::Span;

/// Two parses of the same text with equal sums of `%prefer`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ambiguity {
    /// The text.
    pub span: Span,
    /// The reduction ids of their outermost productions.
    pub reductions: [u32; 2],
}

/// Why a parse with forks has failed, if the syntax is not at fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ForkFault {
    /// It holds [`Ambiguity::reductions`].
    Ambiguous([u32; 2]),
    /// More stacks are alive than this limit allows.
    TooManyStacks(u32),
    /// The forest is larger than this limit allows.
    ForestTooLarge(u32),
}

impl ForkFault {
    pub(super) fn kind(self) -> ErrorKind {
        if let Self::Ambiguous(_) = self { ErrorKind::Ambiguous } else { ErrorKind::TooManyForks }
    }
}
