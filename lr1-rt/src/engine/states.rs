//! The memory of a parser's stack.

use super::slots::Slots;
use super::{ForkRoom, NoForks};
use crate::base::{Span, Stack};
use crate::tables::State;

/// The top of the stack. With the [`States`] under it, this is all that a parser remembers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The current state.
    pub top: State,
    /// The number of symbols on the stack.
    pub depth: usize,
}

impl Position {
    /// The position before the first token.
    #[inline(always)]
    pub const fn start(state: State) -> Self {
        Self { top: state, depth: 0 }
    }
}

/// The states under the top one: as many as there are symbols on the stack, and at most `N`.
///
/// Popping changes only the depth in the [`Position`]. So when a token turns out to be wrong, the stack as it
/// stood after the last shift is still here, and tells exactly what was expected. Only an empty reduction
/// writes over that stack, and it first saves what it destroys.
#[derive(Clone, Debug)]
pub struct States<const N: usize, F = NoForks> {
    pub(super) slots: Slots<N>,
    /// The position after the last shift. It is noted only once a token calls for a reduction.
    pub(super) mark: Position,
    /// The states under the mark that were overwritten, top first. Between tokens, probes use the room.
    pub(super) saved: Stack<State, N>,
    /// At each depth, the span of the last opener that lay there. A parser that may fork notes every token, and so knows
    /// where each symbol starts.
    #[cfg(feature = "alloc")]
    spans: alloc::vec::Vec<Span>,
    pub(crate) forking: F,
}

impl<const N: usize, F: ForkRoom> States<N, F> {
    /// An empty stack.
    #[inline]
    pub const fn new() -> Self {
        Self {
            slots: Slots::new(),
            mark: Position::start(State(0)),
            saved: Stack::new(),
            #[cfg(feature = "alloc")]
            spans: alloc::vec::Vec::new(),
            forking: F::EMPTY,
        }
    }

    /// A stack that holds `states`, whose last token ends at `offset`.
    #[cfg(feature = "alloc")]
    pub(crate) fn resume(states: &[State], offset: usize) -> (Self, Position) {
        let (mut own, depth) = (Self::new(), states.len() - 1);
        own.copy_from(&states[..depth]);
        own.forking.note_token(Span::new(offset, offset));
        (own, Position { top: states[depth], depth })
    }

    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(crate) fn note_span(&mut self, depth: usize, span: Span) {
        #[cold]
        #[inline(never)]
        fn grow(spans: &mut alloc::vec::Vec<Span>, depth: usize, start: usize, end: usize) {
            spans.resize(depth.saturating_mul(2).max(16), Span::new(start, end));
        }
        match self.spans.get_mut(depth) {
            Some(place) => *place = span,
            None => grow(&mut self.spans, depth, span.start, span.end),
        }
    }

    #[cfg(feature = "alloc")]
    pub(crate) fn span(&self, depth: usize) -> Option<Span> {
        self.spans.get(depth).copied()
    }

    /// Without `alloc` the spans would take several times the room of the states, so none is kept.
    #[cfg(not(feature = "alloc"))]
    pub(super) fn note_span(&mut self, _: usize, _: Span) {}

    #[cfg(not(feature = "alloc"))]
    pub(super) fn span(&self, _: usize) -> Option<Span> {
        None
    }

    /// About how many numbers a clone copies.
    #[cfg(feature = "alloc")]
    pub(crate) fn size(&self) -> usize {
        self.slots.all().len() + self.spans.len() + self.forking.size()
    }

    /// The slots, beside the graph that grows on them.
    #[cfg(feature = "alloc")]
    #[inline(always)]
    pub(super) fn with_forking(&mut self) -> (&[State], Option<&mut super::Forking>) {
        (self.slots.all(), self.forking.get_mut())
    }

    /// Takes the states of another stack of the same capacity.
    pub(super) fn copy_from(&mut self, states: &[State]) {
        for (depth, &state) in states.iter().enumerate() {
            let _fits = self.slots.put(depth, state);
        }
    }

    /// Saves the slots from `depth` up to the mark.
    #[inline(always)]
    pub(super) fn save_from(&mut self, depth: usize) {
        if depth < self.mark.depth {
            self.save(depth);
        }
    }

    #[inline(never)]
    fn save(&mut self, depth: usize) {
        let marked = self.mark.depth;
        while depth + self.saved.len() < marked {
            self.saved.push(self.slots.get(marked - self.saved.len() - 1));
        }
    }

    /// Puts the saved slots back.
    pub(super) fn restore(&mut self) {
        while let Some(state) = self.saved.pop() {
            let _fits = self.slots.put(self.mark.depth - self.saved.len() - 1, state);
        }
    }
}

impl<const N: usize, F: ForkRoom> Default for States<N, F> {
    fn default() -> Self {
        Self::new()
    }
}
