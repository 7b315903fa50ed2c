//! A parser at work: the step on the real stack.

use super::step::{self, Halt, StateStack, Stop};
use super::{Actions, ForkRoom, NoActions, Position, States, Tables};
use crate::base::{Span, Terminal, Token};
use crate::errors::ActionError;
use crate::tables::{Reduction, State};

/// A grammar's tables and a stack of at most `N` symbols.
///
/// A driver makes one anew for each run of tokens. Code that is not inlined only ever gets a
/// [copy](Self::reborrow), since a reference would keep the position out of the processor's registers.
#[derive(Debug)]
pub struct Parser<'s, T: Tables, const N: usize> {
    pub(crate) tables: T,
    pub(crate) states: &'s mut States<N, T::Forking>,
    pub(crate) position: Position,
}

impl<'s, T: Tables, const N: usize> Parser<'s, T, N> {
    /// A parser before its first token.
    #[inline(always)]
    pub fn new(tables: T, start: State, states: &'s mut States<N, T::Forking>) -> Self {
        states.forking.reset();
        Self { tables, states, position: Position::start(start) }
    }

    /// A parser on the same stack, with a copy of the position.
    #[inline(always)]
    pub fn reborrow(&mut self) -> Parser<'_, T, N> {
        Parser { tables: self.tables, states: self.states, position: self.position }
    }

    /// A parser on a copy of the stack, which it keeps in `states`.
    pub(crate) fn copy_to<'t>(&self, states: &'t mut States<N, T::Forking>) -> Parser<'t, T, N> {
        if T::Forking::MAY_FORK {
            states.clone_from(self.states)
        } else {
            states.copy_from(self.under())
        }
        Parser { tables: self.tables, states, position: self.position }
    }

    /// Whether several stacks are alive.
    #[inline(always)]
    pub fn is_forked(&self) -> bool {
        self.states.forking.is_forked()
    }

    /// Whether its own stack is all that it remembers: it is not forked, and no tie waits to be reported.
    #[cfg(feature = "alloc")]
    pub(crate) fn is_deterministic(&self) -> bool {
        self.states.forking.get().is_none_or(|forking| !forking.takes_tokens)
    }

    /// The states under the top one. The parser must not be forked.
    pub(crate) fn under(&self) -> &[State] {
        &self.states.slots.all()[..self.position.depth]
    }

    /// Drops the top symbol.
    pub(crate) fn discard(&mut self) {
        self.position.depth -= 1;
        self.position.top = self.states.slots.get(self.position.depth);
    }

    /// Reduces as far as `token` allows, and shifts it.
    #[inline(always)]
    pub fn feed<P, E>(&mut self, token: Token, payload: P, actions: &mut impl Actions<P, E>) -> Result<(), Stop<E>> {
        #[cfg(feature = "alloc")]
        if const { T::Forking::MAY_FORK } {
            return self.feed_or_fork(token, payload, actions);
        }
        let tables = self.tables;
        step::step(tables.parse_table(), self, token.terminal, (tables.plain(token), payload), actions)
    }

    /// Makes the reductions that need no lookahead and that no shift was fused with, such as one by an empty production.
    /// It does so only if the lexer follows the actions. A full stack is left for the next token to find.
    #[inline(always)]
    pub(crate) fn reduce_eagerly<P, E>(&mut self, actions: &mut impl Actions<P, E>) -> Result<(), ActionError<E>> {
        if const { T::EAGER_REDUCTIONS.is_none() } || self.is_forked() {
            return Ok(());
        }
        let tables = self.tables;
        let (table, Some(eager)) = (tables.parse_table(), T::EAGER_REDUCTIONS) else { return Ok(()) };
        while let Some(terminal) = eager.get(table.state_index(self.position.top)).checked_sub(1) {
            let cell = table.action_cell(self.position.top, Terminal(terminal));
            self.mark();
            match step::reduce_unfused(table, self, cell, Stop::FailedAfterShift, actions) {
                Ok(()) => {}
                Err(Stop::FailedAfterShift(error)) => {
                    self.position = self.reborrow().position_after_failure();
                    return Err(error);
                }
                Err(_) => break,
            }
        }
        Ok(())
    }

    /// The position that the parser would have if the action that has just failed had not. The reductions that were
    /// fused with its own are made without their actions.
    #[cold]
    #[inline(never)]
    pub(crate) fn position_after_failure(mut self) -> Position {
        let (tables, State(cell)) = (self.tables, self.position.top);
        if !tables.parse_table().is_state(cell) {
            let _infallible =
                step::reduce::<(), ()>(tables.parse_table(), &mut self, cell, Stop::FailedAfterShift, &mut NoActions);
        }
        self.position
    }

    /// Remembers the position for [`Self::rewind`].
    #[inline(always)]
    pub(crate) fn mark(&mut self) {
        self.states.mark = self.position;
        if self.tables.parse_table().has_empty {
            self.states.saved.clear();
        }
    }

    /// Goes back to the mark. After a token that was rejected, or whose reductions failed, that is where the
    /// parser stood before the token.
    pub fn rewind(&mut self) {
        if self.tables.parse_table().has_empty {
            self.states.restore();
        }
        self.position = self.states.mark;
    }
}

impl<T: Tables, const N: usize> StateStack for Parser<'_, T, N> {
    #[inline(always)]
    fn top(&mut self) -> Result<State, Halt> {
        Ok(self.position.top)
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.position.top = state;
    }

    #[inline(always)]
    fn before_reducing(&mut self) {
        self.mark();
    }

    #[inline(always)]
    fn push_for_token(&mut self) -> Result<(), Halt> {
        self.states.slots.put(self.position.depth, self.position.top)?;
        self.position.depth += 1;
        Ok(())
    }

    #[inline(always)]
    fn note_token(&mut self, span: Span) {
        if const { T::Forking::MAY_FORK } {
            self.states.note_span(self.position.depth, span);
            self.states.forking.note_token(span);
        }
    }

    /// The depth is left to `pop_to_left_side`, whose one formula raises it for a length of 0.
    #[inline(always)]
    fn push_for_empty(&mut self) -> Result<(), Halt> {
        if const { T::Forking::MAY_FORK } {
            let start = self.states.forking.next_start();
            self.states.note_span(self.position.depth + 1, Span::new(start, start));
        }
        self.states.save_from(self.position.depth);
        self.states.slots.put(self.position.depth, self.position.top)
    }

    #[inline(always)]
    fn pop_to_left_side(&mut self, reduction: Reduction) -> Result<State, Halt> {
        let under = self.position.depth - reduction.len as usize;
        self.position.depth = under + 1;
        Ok(self.states.slots.get(under))
    }
}
