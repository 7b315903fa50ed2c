//! Checking what follows a match.

use super::full_scan::Scan;
use crate::tables::{Condition, Conditions, LexTable};

/// Whether `rest` is as every look-ahead of `condition` wants it, or `None` if that depends on text still to come.
/// `has_read` hears how many bytes each has taken.
#[inline]
pub(super) fn all_hold(
    conditions: &Conditions<'_>,
    condition: Condition,
    rest: &[u8],
    is_whole: bool,
    mut has_read: impl FnMut(usize),
) -> Option<bool> {
    let Some(automaton) = conditions.automaton else { return Some(true) };
    let mut answer = Some(true);
    for (start, is_wanted) in conditions.lookaheads(condition) {
        match matches(automaton, start, rest, is_whole, &mut has_read) {
            Some(is_match) if is_match != is_wanted => return Some(false),
            Some(_) => {}
            None => answer = None,
        }
    }
    answer
}

/// Whether `rest` starts with a match. It reads no further than the shortest.
#[inline]
fn matches(
    automaton: &LexTable<'_>,
    start: u32,
    rest: &[u8],
    is_whole: bool,
    has_read: impl FnOnce(usize),
) -> Option<bool> {
    let mut scan = Scan::new(automaton, start, 0);
    let mut is_alive = true;
    scan.outcome = automaton.outcome(scan.state);
    while is_alive && scan.outcome != Conditions::MATCHES && scan.at < rest.len() {
        is_alive = scan.step(automaton, rest);
    }
    has_read(scan.at);
    let matches_at_end = (scan.outcome, scan.end) == (Conditions::MATCHES_AT_END, rest.len());
    match scan.outcome {
        Conditions::MATCHES => Some(true),
        _ if is_whole => Some(matches_at_end),
        _ => (!is_alive && !matches_at_end).then_some(false),
    }
}
