//! Whether a lexer has room for [`Lines`]. One that makes no layout tokens then takes no memory for them, and no code to
//! set them up, clone them or drop them.

use core::fmt::Debug;
use core::ops::{Deref, DerefMut};

use super::Lines;
use crate::base::stack_mismatch;

/// Chooses what a lexer holds for its layout.
pub trait LayoutRoom: Clone + Debug {
    /// Whether there is room.
    const HAS_LINES: bool;

    /// What the lexer holds.
    type Lines<const N: usize>: DerefMut<Target = Lines<N>> + Clone + Debug + Default;
}

/// The room of a lexer that has a table of layout.
#[derive(Clone, Debug)]
pub enum WithLayout {}

/// The room of any other lexer, which is none.
#[derive(Clone, Debug)]
pub enum WithoutLayout {}

impl LayoutRoom for WithLayout {
    const HAS_LINES: bool = true;

    type Lines<const N: usize> = Slot<N, 1>;
}

impl LayoutRoom for WithoutLayout {
    const HAS_LINES: bool = false;

    type Lines<const N: usize> = Slot<N, 0>;
}

/// `COUNT` is 1 or 0. The lexer looks inside only if it has a table of layout.
#[derive(Clone, Debug)]
pub struct Slot<const N: usize, const COUNT: usize>([Lines<N>; COUNT]);

impl<const N: usize, const COUNT: usize> Default for Slot<N, COUNT> {
    #[inline(always)]
    fn default() -> Self {
        Self(core::array::from_fn(|_| Lines::default()))
    }
}

impl<const N: usize, const COUNT: usize> Deref for Slot<N, COUNT> {
    type Target = Lines<N>;

    #[inline(always)]
    fn deref(&self) -> &Lines<N> {
        self.0.first().unwrap_or_else(|| stack_mismatch())
    }
}

impl<const N: usize, const COUNT: usize> DerefMut for Slot<N, COUNT> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Lines<N> {
        self.0.first_mut().unwrap_or_else(|| stack_mismatch())
    }
}
