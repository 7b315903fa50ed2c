//! Works out a grammar's *pairs*, such as `(` `)` and `begin` `end`, and which of them is open in each state.
//!
//! Errors point at the opener of a pair, and repair compares the pairs with the indentation. [`delimiters`] says which
//! terminals could make a pair, and [`productions`] finds where they do.

mod delimiters;
mod productions;

use lr1_rt::internals as rt;

use self::productions::ProductionPairs;
use super::cells::CellBuf;
use super::pack::Packed;
use crate::base::collections::IdVec;
use crate::front::expand::Expanded;
use crate::grammar::TerminalId;
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::Automaton;
use crate::lr::items::Item;

/// An owned [`rt::Pairs`].
pub(crate) struct Pairs {
    roles: CellBuf,
    of_state: CellBuf,
}

impl Pairs {
    /// Gives `None` for a grammar with no pairs.
    pub(super) fn new(
        expanded: &Expanded,
        analysis: &Analysis,
        automaton: &Automaton,
        parser: &Packed,
    ) -> Option<Self> {
        let found = ProductionPairs::new(expanded, analysis);
        let mut roles: IdVec<TerminalId, u32> = vec![0; expanded.grammar.terminals.len()].into();
        let mut of_state = Vec::new();
        for states in parser.merged_states() {
            let kernels = states.iter().map(|&state| &automaton.kernels[automaton.states[state].kernel][..]);
            let (count, opener, closer) = enclosing(&kernels.collect::<Vec<_>>().concat(), &found);
            if opener != TerminalId::END {
                roles[opener] |= rt::Pairs::OPENER;
                roles[closer] |= rt::Pairs::CLOSER;
            }
            of_state.extend([count, opener.0, closer.0]);
        }
        let has_pairs = roles.iter().any(|&roles| roles != 0);
        for id in found.middles.iter() {
            if roles[id] == 0 {
                roles[id] = rt::Pairs::MIDDLE;
            }
        }
        has_pairs.then(|| Self { roles: CellBuf::padded(&roles), of_state: CellBuf::new(&of_state) })
    }

    pub(crate) fn view(&self) -> rt::Pairs<'_> {
        rt::Pairs { roles: self.roles.view(), of_state: self.of_state.view() }
    }
}

/// The three numbers of a state with these kernel items, in the runtime's encoding.
///
/// A token counts as open only if every item that reaches back to it says so. After Lua's `local`, one item waits for an
/// `end` and another does not.
fn enclosing(items: &[Item], found: &ProductionPairs) -> (u32, TerminalId, TerminalId) {
    let open_in = |item: &Item| {
        let dot = item.dot;
        let pairs = found.pairs[item.production].iter().filter(move |pair| (pair.start + 1..=pair.end).contains(&dot));
        pairs.map(move |pair| (dot - 1 - pair.start, pair.opener, pair.closer))
    };
    let is_agreed = |&(above, ..): &(u32, _, _)| {
        items.iter().all(|item| item.dot <= above || open_in(item).any(|open| open.0 == above))
    };
    if let Some(open) = items.iter().flat_map(open_in).filter(is_agreed).min_by_key(|open| open.0) {
        return open;
    }
    match items.iter().find(|item| found.closes_outer[item.production].is_some_and(|at| at < item.dot)) {
        Some(item) => (item.dot, TerminalId::END, TerminalId::INVALID),
        None => (items.iter().map(|item| item.dot).min().unwrap_or(0).max(1), TerminalId::END, TerminalId::END),
    }
}
