//! LALRPOP's way, for a grammar that writes `!`: each token is tried in every state that can shift `!`, from the
//! innermost outward, and is skipped only if it fits in none.
//!
//! Such a grammar's tables have no default reductions, so the parser finds an error where LALRPOP's does.

use super::Pending;
use crate::base::{Evidence, Terminal, Token};
use crate::engine::step::reduce_until_shift;
use crate::engine::{Actions, Parser, Position, Stop, Tables};
use crate::errors::RawError;

/// Makes the error for the wrong `token`, and the reductions that the table has for it and then for `error`.
pub(super) fn begin<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    token: Token,
    evidence: Evidence<E>,
    error: Terminal,
    actions: &mut impl Actions<P, E>,
) -> Result<Pending<E>, RawError<E>> {
    if token.terminal == Terminal::INVALID {
        return Err(parser.reborrow().diagnose_unfed(token, evidence));
    }
    let tables = parser.tables;
    // A merged state may reduce on a token that is wrong.
    if !parser.is_forked() {
        reduce_for(parser, token.terminal, token, actions)?;
    }
    let found = parser.diagnose_and_unfork(token, evidence, actions)?;
    reduce_for(parser, error, token, actions)?;
    Ok(Pending::new(found, token, tables.parse_table().terminals))
}

/// Makes the reductions that the table has for `terminal`, while the parser stands before `token`.
fn reduce_for<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    terminal: Terminal,
    token: Token,
    actions: &mut impl Actions<P, E>,
) -> Result<(), RawError<E>> {
    let tables = parser.tables;
    match reduce_until_shift(tables.parse_table(), parser, terminal, actions) {
        Ok(_) | Err(Stop::Rejected) => Ok(()),
        Err(stop) => Err(parser.reborrow().diagnose_as_found(stop, token)),
    }
}

/// The most symbols that can stay on the stack so that `error` is shifted, and `terminal` taken after it.
pub(super) fn depth_for<T: Tables, E, const N: usize>(
    mut parser: Parser<'_, T, N>,
    pending: &Pending<E>,
    error: Terminal,
    terminal: Terminal,
) -> Option<usize> {
    if pending.refused.contains(terminal) {
        return None;
    }
    let tables = parser.tables;
    let table = tables.parse_table();
    loop {
        let Position { top, depth } = parser.position;
        if table.is_shift(table.action_cell(top, error)) && parser.reborrow().can_take_both(error, terminal) {
            return Some(depth);
        }
        depth.checked_sub(1)?;
        parser.discard();
    }
}
