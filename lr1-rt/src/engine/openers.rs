//! Finding the innermost token on the stack whose closer is still to come.
//!
//! The states tell where on the stack it lies. Its span is known only if the driver has noted it.

use super::{ForkRoom, Parser, Position, Tables};
use crate::base::{Span, Token};
use crate::errors::Opener;
use crate::tables::{Enclosing, Pairs, State};

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// Keeps the span of a token that has just been shifted, if it may open a pair. An opener never ends a production,
    /// so it is still on top. A parser that may fork has noted it already.
    #[inline(always)]
    pub(crate) fn note_opener(&mut self, token: Token) {
        let pairs = self.tables.vocabulary().pairs.filter(|_| cfg!(feature = "alloc") && !T::Forking::MAY_FORK);
        if pairs.is_some_and(|pairs| pairs.has_role(self.tables.plain(token).terminal, Pairs::OPENER)) {
            self.states.note_span(self.position.depth, token.span);
        }
    }

    /// The innermost opener among the first `depth` symbols, if it is within `reach` productions of them. While several
    /// stacks are alive, those are the symbols of the leading one.
    pub(crate) fn opener_below(&self, depth: usize, reach: usize) -> Option<Opener> {
        let on_own_stack = |own: Position, depth| {
            let state = if depth == own.depth { own.top } else { *self.states.slots.all()[..own.depth].get(depth)? };
            Some((state, self.states.span(depth)))
        };
        #[cfg(feature = "alloc")]
        if const { T::Forking::MAY_FORK }
            && let Some((own, symbols)) = self.leading_stack()
        {
            let mut symbols = (0..=self.position.depth).rev().zip(symbols).peekable();
            return self.find_opener(depth, reach, |depth| {
                while symbols.next_if(|symbol| symbol.0 > depth).is_some() {}
                symbols
                    .peek()
                    .map_or_else(|| on_own_stack(own, depth), |&(_, (cell, span))| Some((State(cell), Some(span))))
            });
        }
        self.find_opener(depth, reach, |depth| on_own_stack(self.position, depth))
    }

    /// `symbol_at` gives the state and the span at a depth. It is never asked for a greater depth than before.
    #[inline(always)]
    fn find_opener(
        &self,
        mut depth: usize,
        reach: usize,
        mut symbol_at: impl FnMut(usize) -> Option<(State, Option<Span>)>,
    ) -> Option<Opener> {
        let (table, pairs) = (self.tables.parse_table(), self.tables.vocabulary().pairs?);
        let mut is_closed = false;
        for _ in 0..reach {
            let (state, _) = symbol_at(depth)?;
            let enclosing = match T::Forking::MAY_FORK && !table.is_state(state.0) {
                // The top of the leading stack is a fused reduction that is still to be made.
                true => Enclosing::None(table.reduction(state.0).len as usize),
                false => pairs.enclosing(state),
            };
            let passed = match enclosing {
                Enclosing::Open { above, opener: terminal, closer } => {
                    if !core::mem::take(&mut is_closed) {
                        let depth = depth.checked_sub(above)?;
                        return Some(Opener { terminal, closer, depth, span: symbol_at(depth)?.1 });
                    }
                    above + 1
                }
                Enclosing::None(count) => count,
                Enclosing::Closes(count) => {
                    is_closed = true;
                    count
                }
            };
            depth = depth.checked_sub(passed)?;
        }
        None
    }
}
