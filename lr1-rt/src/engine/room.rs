//! The part of a parser's memory that only a grammar with forks needs.

use core::fmt::Debug;

#[cfg(feature = "alloc")]
use super::Forking;
use crate::base::Span;

/// `Forking` or [`NoForks`]. It is a type, so that a deterministic parser has no memory and no code for forks.
pub trait ForkRoom: Clone + Debug {
    /// Whether it is `Forking`.
    const MAY_FORK: bool = false;
    /// The room of a parser before its first token.
    const EMPTY: Self;

    /// Itself, if it is `Forking`.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn get(&self) -> Option<&Forking> {
        None
    }

    /// The same, to change.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Forking> {
        None
    }

    /// Whether several stacks are alive.
    #[inline(always)]
    fn is_forked(&self) -> bool {
        false
    }

    /// Hears of a token that the deterministic step has shifted.
    #[inline(always)]
    fn note_token(&mut self, _span: Span) {}

    /// Where the token starts for which that step reduces, or where the last one ends if the next is not read yet.
    #[inline(always)]
    fn next_start(&self) -> usize {
        0
    }

    /// Where the first token starts that the parser has taken and the actions have not.
    #[inline(always)]
    fn first_held(&self) -> Option<usize> {
        None
    }

    /// About how many numbers a clone copies.
    #[inline(always)]
    fn size(&self) -> usize {
        0
    }

    /// Starts over, and keeps the memory.
    #[inline(always)]
    fn reset(&mut self) {}
}

/// The `ForkRoom` of a deterministic grammar.
#[derive(Clone, Copy, Debug)]
pub struct NoForks;

impl ForkRoom for NoForks {
    const EMPTY: Self = Self;
}
