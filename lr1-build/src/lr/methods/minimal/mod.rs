//! LALR(1) states, split only where merging them changes what the parser does.
//!
//! This is IELR(1) (Denny and Malloy, 2010). Each cell with several actions is traced back through
//! the states that lead to it ([`annotations`]); lookaheads then flow forward, and two of them share
//! a state if every traced cell comes out alike for both ([`split`]). Three things go beyond the paper:
//!
//! - Merging never puts two actions in a conflict that canonical LR(1) keeps apart.
//! - No lookahead flows along a shift that precedence has removed.
//! - A merged lookahead never starts an endless run of reductions.

mod annotations;
mod dispute;
mod relevance;
mod split;

use std::collections::BTreeSet;

use super::budget::Budget;
use super::flow::Flows;
use super::lalr::Lookaheads;
use crate::base::diagnostics::Problem;
use crate::grammar::Grammar;
use crate::grammar::analysis::Analysis;
use crate::lr::automaton::Automaton;
use crate::lr::table::{Table, doubtful_loops};
use annotations::Annotations;

pub(super) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    mut lalr: Automaton,
    mut flows: Flows,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    let lookaheads = Lookaheads::new(&lalr, &flows, None);
    lookaheads.store(&mut lalr, &flows);
    budget.check_contests(&lalr)?;
    // Reductions that happen only where canonical LR(1) has them. A loop with one of these is the
    // canonical parser's too.
    let mut exact = BTreeSet::new();
    loop {
        let annotations = Annotations::new(grammar, &lalr, &flows, &lookaheads, &exact, budget)?;
        let mut automaton = split::split(grammar, &lalr, &mut flows, &annotations, budget)?;
        if annotations.can_change_lookaheads() {
            let settled = Table::new(grammar, &automaton);
            Lookaheads::new(&automaton, &flows, Some(&settled)).store(&mut automaton, &flows);
        }
        if analysis.looping.is_empty() {
            return Ok(automaton);
        }
        let table = Table::new(grammar, &automaton);
        let doubtful = doubtful_loops(grammar, analysis, &table, &|reduction| exact.contains(&reduction));
        if doubtful.is_empty() {
            return Ok(automaton);
        }
        // Each costs states, and one is mostly enough to prove a loop; so their number only doubles.
        let goal = exact.len() * 2 + 1;
        for reduction in doubtful {
            if exact.len() < goal {
                exact.insert(reduction);
            }
        }
    }
}
