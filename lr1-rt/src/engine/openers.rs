//! Finding the innermost token on the stack whose closer is still to come.
//!
//! The states tell where on the stack it lies. Its span is known only if the driver has noted it.

use super::{Parser, Tables};
use crate::base::Token;
use crate::errors::Opener;
use crate::tables::{Enclosing, Pairs};

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// Keeps the span of a token that has just been shifted, if it may open a pair. An opener never ends a production,
    /// so it is still on top.
    #[inline(always)]
    pub(crate) fn note_opener(&mut self, token: Token) {
        let pairs = self.tables.vocabulary().pairs.filter(|_| cfg!(feature = "alloc"));
        if pairs.is_some_and(|pairs| pairs.has_role(self.tables.plain(token).terminal, Pairs::OPENER)) {
            self.states.note_opener(self.position.depth, token.span);
        }
    }

    /// The innermost opener among the first `depth` symbols, if it is within `reach` productions of them.
    pub(crate) fn opener_below(&self, mut depth: usize, reach: usize) -> Option<Opener> {
        let pairs = self.tables.vocabulary().pairs?;
        let mut is_closed = false;
        for _ in 0..reach {
            let state = if depth == self.position.depth { self.position.top } else { *self.under().get(depth)? };
            let passed = match pairs.enclosing(state) {
                Enclosing::Open { above, opener: terminal, closer } => {
                    if !core::mem::take(&mut is_closed) {
                        let depth = depth.checked_sub(above)?;
                        return Some(Opener { terminal, closer, depth, span: self.states.opener_span(depth) });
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
