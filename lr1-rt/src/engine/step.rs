//! The shift/reduce step. The textbook writes it so:
//!
//! ```text
//! loop  match ACTION[top, token]
//!     shift s       push s, and take the next token
//!     reduce A → β  pop |β| states, and push GOTO[top, A]
//!     accept, error stop
//! ```
//!
//! [`reduce_until_shift`] is that loop, [`reduce`] its second arm, [`shift`] its first, and [`step`] the whole. What differs is this:
//!
//! - A state that could only reduce is not in the table. A shift or a goto that would lead there names the reduction
//!   instead, which is then *fused* with it and is made at once.
//! - A reduction does not pop its whole right side and then push. It overwrites the place of the first symbol.
//! - Every ending but a shift is a [`Stop`], acceptance too, so that a driver's loop has one test for each token.

use super::Actions;
use crate::base::{Span, Terminal, Token, cold_path};
use crate::errors::{ActionError, ForkFault};
use crate::tables::{ParseTable, Reduction, State};

/// A stack of states, as the step uses it. The step first makes a free place `_` on top, and then fills it:
///
/// | to | calls | the stack `a b c` becomes |
/// | --- | --- | --- |
/// | shift | `push_for_token` | `a b c _` |
/// | reduce by an empty production | `push_for_empty`, `pop_to_left_side` | `a b c _` |
/// | reduce by one symbol | `pop_to_left_side` | `a b _` |
/// | reduce by two symbols | `pop_to_left_side` | `a _` |
pub(crate) trait StateStack {
    /// The state on top, for a look into the Action table.
    fn top(&mut self) -> Result<State, Halt>;

    /// Fills the free place. While reductions are fused, `state` is the cell of the next one, which pops it again.
    fn set_top(&mut self, state: State);

    /// Hears that the token cannot be shifted at once, before anything has changed.
    #[inline(always)]
    fn before_reducing(&mut self) {}

    /// Makes a place for the token.
    fn push_for_token(&mut self) -> Result<(), Halt>;

    /// Hears of the token for which that place is.
    #[inline(always)]
    fn note_token(&mut self, _span: Span) {}

    /// Prepares for an empty production, which has no right side whose place its left side could take.
    fn push_for_empty(&mut self) -> Result<(), Halt>;

    /// Pops a right side but for one place, which is left free for the left side. Gives the state under that place.
    fn pop_to_left_side(&mut self, reduction: Reduction) -> Result<State, Halt>;
}

/// A stack's refusal to go on, as when it is full.
pub(crate) struct Halt;

/// Why a step did not end with its token on the stack and every action done.
#[derive(Debug)]
pub enum Stop<E> {
    /// The token was the end of a sentence.
    Accepted,
    /// The token cannot come here. Some reductions may have run before that showed.
    Rejected,
    /// The stack refused to go on. A parser's does so when it is full.
    Halted,
    /// An action failed whatever the token is: the one that converts it to its value, or one that waited during a fork.
    Failed(ActionError<E>),
    /// The action of a reduction that the token called for failed.
    FailedBeforeShift(ActionError<E>),
    /// The token was shifted, and the action of a fused reduction failed. That ran with no lookahead.
    FailedAfterShift(ActionError<E>),
    /// The best parses of a span tie, or the token there takes the stacks past a limit.
    Forking(Span, ForkFault),
}

impl<E> From<Halt> for Stop<E> {
    #[inline(always)]
    fn from(Halt: Halt) -> Self {
        Self::Halted
    }
}

/// Takes one token. `lookahead` is its column in the Action table.
#[inline(always)]
pub(crate) fn step<P, E>(
    table: &ParseTable<'_>,
    stack: &mut impl StateStack,
    lookahead: Terminal,
    (token, payload): (Token, P),
    actions: &mut impl Actions<P, E>,
) -> Result<(), Stop<E>> {
    let cell =
        reduce_until_shift(table, stack, lookahead, actions).inspect_err(|_| actions.not_shifted(token, &payload))?;
    shift(table, stack, cell, (token, payload), actions)
}

/// Shifts a token as `cell` says, and makes the reductions that are fused with that.
#[inline(always)]
pub(crate) fn shift<P, E>(
    table: &ParseTable<'_>,
    stack: &mut impl StateStack,
    cell: u32,
    (token, payload): (Token, P),
    actions: &mut impl Actions<P, E>,
) -> Result<(), Stop<E>> {
    stack.push_for_token()?;
    stack.note_token(token.span);
    actions.shift(token, payload).map_err(Stop::Failed)?;
    if table.is_state(cell) {
        stack.set_top(State(cell));
        return Ok(());
    }
    reduce(table, stack, cell, Stop::FailedAfterShift, actions)
}

/// Makes the reductions that `lookahead` calls for, and gives the cell that shifts it.
#[inline(always)]
pub(crate) fn reduce_until_shift<P, E>(
    table: &ParseTable<'_>,
    stack: &mut impl StateStack,
    lookahead: Terminal,
    actions: &mut impl Actions<P, E>,
) -> Result<u32, Stop<E>> {
    let mut cell = table.action_cell(stack.top()?, lookahead);
    if !table.is_shift(cell) {
        stack.before_reducing();
    }
    while !table.is_shift(cell) {
        if table.is_accept_or_error(cell) {
            cold_path();
            return Err(if cell == table.accept { Stop::Accepted } else { Stop::Rejected });
        }
        reduce_unfused(table, stack, cell, Stop::FailedBeforeShift, actions)?;
        cell = table.action_cell(stack.top()?, lookahead);
    }
    Ok(cell)
}

/// As [`reduce`], for a cell of the Action table that shifts nothing first.
#[inline(always)]
pub(crate) fn reduce_unfused<P, E>(
    table: &ParseTable<'_>,
    stack: &mut impl StateStack,
    cell: u32,
    failed: impl Fn(ActionError<E>) -> Stop<E>,
    actions: &mut impl Actions<P, E>,
) -> Result<(), Stop<E>> {
    let cell = table.reduction_code(cell);
    if table.has_empty && table.reduction(cell).len == 0 {
        stack.push_for_empty()?;
    }
    reduce(table, stack, cell, failed, actions)
}

/// Reduces as `cell` says and takes the goto, and again while that goto is fused with another reduction.
///
/// If an action fails, `failed` makes the result, and the top of the stack is that goto's cell, which need not be
/// a state.
#[cfg_attr(debug_assertions, inline)]
#[cfg_attr(not(debug_assertions), inline(always))]
pub(crate) fn reduce<P, E>(
    table: &ParseTable<'_>,
    stack: &mut impl StateStack,
    mut cell: u32,
    failed: impl Fn(ActionError<E>) -> Stop<E>,
    actions: &mut impl Actions<P, E>,
) -> Result<(), Stop<E>> {
    loop {
        let reduction = table.reduction(cell);
        cell = table.goto_cell(stack.pop_to_left_side(reduction)?, reduction.lhs);
        stack.set_top(State(cell));
        actions.reduce(reduction.id, reduction.len).map_err(&failed)?;
        if table.is_state(cell) {
            return Ok(());
        }
        cold_path();
    }
}
