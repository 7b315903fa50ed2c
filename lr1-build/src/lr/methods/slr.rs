//! LR(0) and SLR(1), in which the lookahead of a reduction depends only on its left side, and not on the state.

use crate::base::collections::IdVec;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, Origin, TerminalSet};
use crate::lr::automaton::Automaton;

/// Gives each reduction of the LR(0) collection the lookahead of its left side. With FOLLOW, the result is SLR(1).
pub(super) fn build(
    grammar: &Grammar,
    mut automaton: Automaton,
    lookaheads: &IdVec<NonterminalId, TerminalSet>,
) -> Automaton {
    for (production, lookahead) in automaton.states.iter_mut().flat_map(|state| &mut state.reductions) {
        lookahead.union_with(&lookaheads[grammar.productions[*production].lhs]);
    }
    automaton
}

/// The lookaheads of an LR(0) parser, which reduces whatever comes next. It still accepts only on `$`.
pub(super) fn every_terminal(grammar: &Grammar, analysis: &Analysis) -> IdVec<NonterminalId, TerminalSet> {
    let mut all = grammar.terminal_set();
    for terminal in grammar.shown_terminals() {
        all.insert(terminal);
    }
    let lookahead = |id| if grammar.nonterminals[id].origin == Origin::Start { &analysis.follow[id] } else { &all };
    grammar.nonterminals.ids().map(lookahead).cloned().collect()
}
