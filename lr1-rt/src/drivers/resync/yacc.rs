//! Yacc's way, for a grammar that writes `error`: the innermost state that can shift it is the one, and tokens are
//! skipped until one fits there.

use super::Pending;
use crate::base::{Evidence, Terminal, Token};
use crate::engine::{Actions, Parser, Tables};
use crate::errors::{ErrorKind, RawError};

/// Makes the error for the wrong `token`, and discards symbols until the terminal `error` can come next.
pub(super) fn begin<T: Tables, P, E, const N: usize>(
    parser: &mut Parser<'_, T, N>,
    token: Token,
    evidence: Evidence<E>,
    error: Terminal,
    actions: &mut impl Actions<P, E>,
) -> Result<Pending<E>, RawError<E>> {
    let tables = parser.tables;
    let table = tables.parse_table();
    let mut pending = Pending::new(parser.diagnose_and_unfork(token, evidence, actions)?, token, table.terminals);
    if pending.error.kind() == ErrorKind::TooDeep {
        return Err(pending.error);
    }
    if !parser.reborrow().can_take(error) {
        let shifts_error = |&state| table.is_shift(table.action_cell(state, error));
        let Some(depth) = parser.under().iter().rposition(shifts_error) else { return Err(pending.error) };
        pending.discard(parser, depth, actions);
    }
    Ok(pending)
}
