//! The locations of the symbols on the stack, which `@L` and `@R` read. They follow LALRPOP's rules.

use crate::base::Stack;

/// The start and the end of each symbol on the stack.
///
/// Unlike [`Spans`](super::Spans), it never compares two locations, so they can be of any type. An empty symbol lies
/// at the start of the token after it, and stretches the symbol that it is part of.
#[derive(Clone, Debug, Default)]
pub struct Locations<L, const N: usize> {
    stack: Stack<(L, L), N>,
    /// The token that the parser is looking at, unless that is the end of input.
    lookahead: Option<(L, L)>,
    /// The symbols that were discarded, and the tokens that were skipped, since the last syntax error.
    discarded: Option<(L, L)>,
    skipped: Option<(L, L)>,
    /// Where the last token ends that the parser has taken while several stacks are alive.
    held_end: Option<L>,
}

impl<L: Clone + Default, const N: usize> Locations<L, N> {
    /// Notes the locations of the next token, if it has any.
    #[inline(always)]
    pub fn look_at(&mut self, token: Option<(L, L)>) {
        self.lookahead = token;
    }

    /// Puts that token on the stack. One that repair has inserted lies at the end of the symbol before it.
    #[inline(always)]
    pub fn shift(&mut self) {
        let token = self.lookahead.take().unwrap_or_else(|| (self.last_end(), self.last_end()));
        self.stack.push(token);
    }

    /// Hears that the parser has taken that token, and will shift it once one stack is left.
    pub fn hold(&mut self) {
        self.held_end = self.lookahead.as_ref().map(|token| token.1.clone()).or(self.held_end.take());
    }

    /// Hears that the tokens which were held are being shifted.
    pub fn release(&mut self) {
        self.held_end = None;
    }

    /// The start of the symbol at `position` among the last `len`.
    #[inline(always)]
    pub fn start(&self, len: usize, position: usize) -> L {
        self.stack.get(self.stack.len() - len + position).map_or_else(L::default, |symbol| symbol.0.clone())
    }

    /// The end of the symbol at `position` among the last `len`.
    #[inline(always)]
    pub fn end(&self, len: usize, position: usize) -> L {
        self.stack.get(self.stack.len() - len + position).map_or_else(L::default, |symbol| symbol.1.clone())
    }

    /// Where an empty production lies: at the start of the next token, or else at the end of the last symbol.
    #[inline(always)]
    pub fn of_empty(&self) -> L {
        self.lookahead.as_ref().map_or_else(|| self.last_end(), |token| token.0.clone())
    }

    /// Joins the last `len` symbols.
    #[inline(always)]
    pub fn reduce(&mut self, len: u32) {
        if len == 0 {
            self.stack.push((self.of_empty(), self.of_empty()));
        } else if len > 1 {
            let (_, end) = self.stack.take();
            self.stack.truncate(self.stack.len() + 2 - len as usize);
            self.stack.top().1 = end;
        }
    }

    /// Drops the last symbol, to make way for an `error` alternative.
    pub fn discard(&mut self) {
        let (start, end) = self.stack.take();
        self.discarded = Some((start, self.discarded.take().map_or(end, |later| later.1)));
    }

    /// Skips the next token, on the way to an `error` alternative.
    pub fn skip(&mut self) {
        if let Some((start, end)) = self.lookahead.take() {
            self.skipped = Some((self.skipped.take().map_or(start, |earlier| earlier.0), end));
        }
    }

    /// Puts the token `error` on the stack. It reaches over what was discarded and skipped, or if there is nothing of
    /// either, over the gap before the next token.
    pub fn shift_error(&mut self) {
        let symbol = match (self.discarded.take(), self.skipped.take()) {
            (Some((start, _)), Some((_, end))) => (start, end),
            (Some(passed), None) | (None, Some(passed)) => passed,
            (None, None) => (self.last_end(), self.of_empty()),
        };
        self.stack.push(symbol);
    }

    /// The end of the last token that the parser has shifted or skipped.
    pub(crate) fn last_end(&self) -> L {
        let last =
            self.skipped.as_ref().or(self.discarded.as_ref()).or(self.stack.get(self.stack.len().wrapping_sub(1)));
        self.held_end.as_ref().or(last.map(|symbol| &symbol.1)).map_or_else(L::default, L::clone)
    }

    /// Forgets every location, and keeps the memory.
    pub fn clear(&mut self) {
        self.stack.clear();
        (self.lookahead, self.discarded, self.skipped, self.held_end) = (None, None, None, None);
    }
}
