//! Choosing among the matches when the best is `%contextual`.

use super::Lexicon;
use super::careful::Scan;
use super::table::{LexTable, NO_MATCH};
use crate::Span;
use crate::token::Terminal;

/// What the matches of one length come to.
#[derive(Clone, Copy)]
enum Verdict {
    Take(u32),
    /// All are contextual and refused, so a shorter match may be taken.
    Shorten,
    /// An ordinary token is refused. It would never give way to a shorter match.
    Refuse,
}

/// The outcome and the end of the match to take, given the best. If the parser accepts none, that is
/// the best, so that the error shows what the user wrote.
#[inline(never)]
pub(super) fn choose(
    lexicon: impl Lexicon,
    start: u32,
    input: &[u8],
    best: u32,
    span: Span,
    accepts: &mut impl FnMut(Terminal) -> bool,
) -> (u32, usize) {
    let table = lexicon.lex_table();
    match judge(table, best, accepts) {
        Verdict::Take(outcome) => return (outcome, span.end),
        Verdict::Refuse => return (best, span.end),
        Verdict::Shorten => {}
    }
    let mut choice = (best, span.end);
    let mut judged = (best, Verdict::Shorten);
    let mut scan = Scan::new(table, start, span.start);
    while scan.step(table, input) && scan.at < span.end {
        if scan.end == scan.at {
            let outcome = table.keyword_or(scan.outcome, start, input, span.start, scan.end);
            if outcome != judged.0 {
                judged = (outcome, judge(table, outcome, accepts));
            }
            match judged.1 {
                Verdict::Take(outcome) => choice = (outcome, scan.end),
                Verdict::Refuse => choice = (best, span.end),
                Verdict::Shorten => {}
            }
        }
    }
    choice
}

#[inline]
fn judge(table: &LexTable<'_>, mut outcome: u32, accepts: &mut impl FnMut(Terminal) -> bool) -> Verdict {
    while outcome != NO_MATCH {
        let special = table.special(outcome);
        if special.plain >= table.terminals || accepts(Terminal(special.plain)) {
            return Verdict::Take(outcome);
        }
        let Some(otherwise) = special.otherwise else { return Verdict::Refuse };
        outcome = otherwise;
    }
    Verdict::Shorten
}
