//! The places for the states of a stack.

use super::step::Halt;
use crate::tables::State;

/// So many states lie in the parser itself, so that most inputs allocate nothing for them.
#[cfg(feature = "alloc")]
const INLINE: usize = 64;

/// At most `N` places, which keep their states when the stack shrinks.
#[cfg(feature = "alloc")]
#[derive(Clone, Debug)]
pub(super) struct Slots<const N: usize> {
    inline: [State; INLINE],
    /// How many of those are in use. It is 0 once the states have moved to the heap.
    inline_len: usize,
    heap: alloc::vec::Vec<State>,
}

#[cfg(feature = "alloc")]
impl<const N: usize> Slots<N> {
    #[inline]
    pub const fn new() -> Self {
        Self {
            inline: [State(0); INLINE],
            inline_len: if N < INLINE { N } else { INLINE },
            heap: alloc::vec::Vec::new(),
        }
    }

    #[inline(always)]
    pub fn all(&self) -> &[State] {
        if self.inline_len > 0 { &self.inline } else { &self.heap }
    }

    #[inline(always)]
    pub fn get(&self, depth: usize) -> State {
        if depth < self.inline_len {
            return self.inline[depth % INLINE];
        }
        crate::base::cold_path();
        self.heap[depth]
    }

    /// Writes a place that is at most one above those in use. There are never more than `N`, so the bounds check is the
    /// check of the depth too.
    #[inline(always)]
    pub fn put(&mut self, depth: usize, state: State) -> Result<(), Halt> {
        if depth < self.inline_len {
            self.inline[depth % INLINE] = state;
            return Ok(());
        }
        crate::base::cold_path();
        let Some(slot) = self.heap.get_mut(depth) else { return self.grow_and_put(depth, state) };
        *slot = state;
        Ok(())
    }

    #[cold]
    #[inline(never)]
    fn grow_and_put(&mut self, depth: usize, state: State) -> Result<(), Halt> {
        if depth >= N {
            return Err(Halt);
        }
        self.heap.extend_from_slice(&self.inline[..core::mem::take(&mut self.inline_len)]);
        self.heap.resize(depth.saturating_mul(2).min(N), state);
        Ok(())
    }
}

/// `N` places, which keep their states when the stack shrinks.
#[cfg(not(feature = "alloc"))]
#[derive(Clone, Debug)]
pub(super) struct Slots<const N: usize>([State; N]);

#[cfg(not(feature = "alloc"))]
impl<const N: usize> Slots<N> {
    #[inline]
    pub const fn new() -> Self {
        Self([State(0); N])
    }

    #[inline(always)]
    pub fn all(&self) -> &[State] {
        &self.0
    }

    #[inline(always)]
    pub fn get(&self, depth: usize) -> State {
        self.0[depth]
    }

    #[inline(always)]
    pub fn put(&mut self, depth: usize, state: State) -> Result<(), Halt> {
        *self.0.get_mut(depth).ok_or(Halt)? = state;
        Ok(())
    }
}
