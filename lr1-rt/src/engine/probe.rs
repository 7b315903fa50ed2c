//! Asking what may come next, without changing the stack or running an action.
//!
//! A row of the table cannot answer that, because default reductions and merged states reduce on tokens
//! that are rejected later. So a probe makes those reductions, on a stack that only reads the real one.
//! A parser can be asked only between two tokens.

#[cfg(feature = "alloc")]
use super::ForkRoom;
use super::step::{self, Halt, StateStack, Stop};
use super::{NoActions, Parser, Tables};
use crate::base::{Span, Stack, Terminal, Token, rolled};
use crate::errors::TerminalSet;
use crate::tables::{Reduction, State};

/// The stack that holds `real`, then `pushed`, then `top`.
struct Probe<'s, const N: usize> {
    /// What is left of the real stack.
    real: &'s [State],
    pushed: &'s mut Stack<State, N>,
    top: State,
}

impl<const N: usize> StateStack for Probe<'_, N> {
    #[inline(always)]
    fn top(&mut self) -> Result<State, Halt> {
        Ok(self.top)
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.top = state;
    }

    #[inline(always)]
    fn push_for_token(&mut self) -> Result<(), Halt> {
        if self.pushed.len() == N {
            return Err(Halt);
        }
        self.pushed.push(self.top);
        Ok(())
    }

    #[inline(always)]
    fn push_for_empty(&mut self) -> Result<(), Halt> {
        self.push_for_token()
    }

    #[inline(always)]
    fn pop_to_left_side(&mut self, reduction: Reduction) -> Result<State, Halt> {
        for _ in 1..reduction.len {
            if self.pushed.pop().is_none() {
                self.real = &self.real[..self.real.len() - 1];
            }
        }
        Ok(self.pushed.last_mut().map_or_else(|| self.real[self.real.len() - 1], |state| *state))
    }
}

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// Whether `terminal` would be shifted, or would end a sentence.
    #[inline]
    pub fn can_take(self, terminal: Terminal) -> bool {
        self.probe(terminal).0
    }

    /// As [`can_take`](Self::can_take), for a loop that asks about every token: most are shifted at once.
    #[inline(always)]
    pub(crate) fn can_take_inline(self, terminal: Terminal) -> bool {
        let table = self.tables.parse_table();
        !self.is_forked() && table.is_shift(table.action_cell(self.position.top, terminal)) || self.can_take(terminal)
    }

    /// Whether the parser [can take](Self::can_take) `terminal`, and the state in which that shows.
    #[inline(never)]
    pub(crate) fn probe(self, terminal: Terminal) -> (bool, State) {
        self.probe_after(None, terminal)
    }

    /// Whether `first` would be shifted, and `second` accepted after it.
    pub(crate) fn can_take_both(self, first: Terminal, second: Terminal) -> bool {
        self.probe_after(Some(first), second).0
    }

    #[inline(always)]
    fn probe_after(self, first: Option<Terminal>, terminal: Terminal) -> (bool, State) {
        #[cfg(feature = "alloc")]
        if const { T::Forking::MAY_FORK } && self.is_forked() {
            return self.probe_graph(first, terminal);
        }
        let Self { tables, states, position } = self;
        let table = tables.parse_table();
        states.saved.clear();
        let mut probe =
            Probe { real: &states.slots.all()[..position.depth], pushed: &mut states.saved, top: position.top };
        let result = first
            .map(|terminal| Token { terminal, span: Span::default() })
            .map_or(Ok(()), |token| step::step(table, &mut probe, token.terminal, (token, ()), &mut NoActions))
            .and_then(|()| step::reduce_until_shift::<(), ()>(table, &mut probe, terminal, &mut NoActions));
        // A rewind must not take the probe's states for saved ones.
        probe.pushed.clear();
        let (is_rejected, top) = (matches!(result, Err(Stop::Rejected)), probe.top);
        #[cfg(feature = "alloc")]
        if const { T::Forking::MAY_FORK } && is_rejected && table.fork(table.action_cell(top, terminal)).is_some() {
            return Self { tables, states, position }.probe_graph(first, terminal);
        }
        // Where the probe's stack is full the parser's will be too, which is a truer error than a wrong token.
        (!is_rejected, top)
    }

    /// The state that default reductions lead to, whatever comes next. A `%message` belongs to such a state.
    pub(crate) fn state_after_defaults(self) -> State {
        // No row has a cell for `INVALID`, so it takes every default reduction.
        self.probe(Terminal::INVALID).1
    }

    /// The terminals that may come next.
    pub(crate) fn expected(mut self) -> TerminalSet {
        let (count, error) = (self.tables.parse_table().terminals, self.tables.vocabulary().names.error);
        let mut set = TerminalSet::new(count);
        for terminal in (0..rolled(count)).map(Terminal) {
            if Some(terminal) != error && self.reborrow().can_take(terminal) {
                set.insert(terminal);
            }
        }
        set
    }
}
