//! Choosing among the matches when the best is `%contextual`.

use super::LexerDefinition;
use super::full_scan::Scan;
use crate::base::Span;
use crate::base::Terminal;
use crate::tables::lexer::{LexTable, NO_MATCH};

/// What to do about the matches of one length.
#[derive(Clone, Copy)]
enum Choice {
    Take(u32),
    /// All are contextual and refused, so a shorter match may be taken.
    TryShorter,
    /// The parser refuses an ordinary token. That is an error, as only contextual tokens give way to shorter ones.
    Refuse,
}

/// The outcome and the end of the match to take, given the best. If the parser accepts none, that is
/// the best, so that the error shows what the user wrote.
#[inline(never)]
pub(super) fn choose(
    definition: impl LexerDefinition,
    start: u32,
    input: &[u8],
    best: u32,
    span: Span,
    can_take: &mut impl FnMut(Terminal) -> bool,
) -> (u32, usize) {
    let table = definition.lex_table();
    match try_length(table, best, can_take) {
        Choice::Take(outcome) => return (outcome, span.end),
        Choice::Refuse => return (best, span.end),
        Choice::TryShorter => {}
    }
    let mut chosen = (best, span.end);
    let mut last_tried = (best, Choice::TryShorter);
    let mut scan = Scan::new(table, start, span.start);
    while scan.step(table, input) && scan.at < span.end {
        if scan.end == scan.at {
            let outcome = table.keyword_or(scan.outcome, start, input, span.start, scan.end);
            if outcome != last_tried.0 {
                last_tried = (outcome, try_length(table, outcome, can_take));
            }
            match last_tried.1 {
                Choice::Take(outcome) => chosen = (outcome, scan.end),
                Choice::Refuse => chosen = (best, span.end),
                Choice::TryShorter => {}
            }
        }
    }
    chosen
}

/// Asks the parser about `outcome`, and then about each next best match of the same length.
#[inline]
fn try_length(table: &LexTable<'_>, mut outcome: u32, can_take: &mut impl FnMut(Terminal) -> bool) -> Choice {
    while outcome != NO_MATCH {
        let special = table.special(outcome);
        if special.plain >= table.terminals || can_take(Terminal(special.plain)) {
            return Choice::Take(outcome);
        }
        let Some(otherwise) = special.otherwise else { return Choice::Refuse };
        outcome = otherwise;
    }
    Choice::TryShorter
}
