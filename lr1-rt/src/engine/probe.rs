//! Asking what may come next, without changing the stack or running an action.
//!
//! A row of the table cannot answer that: default reductions and merged states reduce on tokens that
//! are refused later. So the reductions are played through.

use super::{Machine, Tables};
use crate::error::TerminalSet;
use crate::table::{Action, Next, State};
use crate::token::Terminal;

impl<T: Tables, const N: usize> Machine<'_, T, N> {
    /// Whether `terminal` would be shifted, or accepted. Only for use between tokens.
    #[inline]
    pub fn accepts(self, terminal: Terminal) -> bool {
        self.probe(terminal).0
    }

    /// [`accepts`](Self::accepts), for a loop that asks about every token.
    #[inline(always)]
    pub(crate) fn will_take(self, terminal: Terminal) -> bool {
        matches!(self.tables.parse_table().action(self.position.top, terminal), Action::Shift(_))
            || self.accepts(terminal)
    }

    /// Whether `first` would be shifted, and `second` accepted after it.
    pub(crate) fn accepts_both(self, first: Terminal, second: Terminal) -> bool {
        self.play(first, Some(second)).0
    }

    /// [`accepts`](Self::accepts), and the state that decides it.
    #[inline(never)]
    pub fn probe(self, terminal: Terminal) -> (bool, State) {
        self.play(terminal, None)
    }

    #[inline(always)]
    fn play(self, mut terminal: Terminal, mut then: Option<Terminal>) -> (bool, State) {
        let table = self.tables.parse_table();
        // The stack is `slots[..depth]`, then `above`, then `top`.
        let (slots, above) = (&self.states.slots, &mut self.states.saved);
        let (mut top, mut depth) = (self.position.top, self.position.depth);
        above.clear();
        loop {
            let mut next = match table.action(top, terminal) {
                Action::Shift(next) => match then.take() {
                    Some(second) if above.len() < N => {
                        above.push(top);
                        terminal = second;
                        next
                    }
                    _ => return (true, top),
                },
                Action::Accept => return (true, top),
                Action::Error => return (false, top),
                Action::Reduce(reduction) => Next::Reduce(reduction),
            };
            while let Next::Reduce(reduction) = next {
                if table.has_empty && reduction.len == 0 {
                    if above.len() == N {
                        // The parser will stop here with a better error than a wrong token.
                        return (true, top);
                    }
                    above.push(top);
                }
                for _ in 1..reduction.len {
                    if above.pop().is_none() {
                        depth -= 1;
                    }
                }
                let under = above.last_mut().map_or_else(|| slots[depth - 1], |state| *state);
                next = table.goto(under, reduction.lhs);
            }
            if let Next::State(state) = next {
                top = state;
            }
        }
    }

    /// The terminals that may come next. Only for use between tokens.
    pub fn expected(mut self) -> TerminalSet {
        let count = self.tables.parse_table().terminals;
        let mut set = TerminalSet::new(count);
        for terminal in (0..count).map(Terminal) {
            if Some(terminal) != self.tables.names().error && self.lend().accepts(terminal) {
                set.insert(terminal);
            }
        }
        set
    }
}
