//! The method `minimal`: the LALR(1) states, split only where merging them changes what the parser does.
//!
//! This is IELR(1), from Denny and Malloy, *The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution* (2010), and the names are theirs where they have one.
//!
//! # What goes wrong in LALR(1)
//!
//! ```text
//! S → p M y | p N z | q M z | q N y        M → x        N → x
//! ```
//!
//! Canonical LR(1) has one state after `p x` and another after `q x`. They have the same items but different
//! lookaheads, and LALR(1) merges them:
//!
//! ```text
//!              after p x    after q x    merged
//! M → x •      y            z            y z
//! N → x •      z            y            y z
//! ```
//!
//! The merged state has two *contexts*, that is, ways into it, and it cannot tell them apart. So it has a conflict
//! between `M` and `N` that the grammar does not have. With precedence it is worse: a reduction that only one context
//! has may beat a shift that the other needs, and the parser then rejects a sentence although no conflict is reported.
//!
//! Either way, the harm shows in a cell of the LALR(1) table that has several actions before precedence is applied.
//! The paper calls such a cell an *inadequacy*. A merge that affects no inadequacy is safe, and most merges are.
//!
//! # The phases
//!
//! 1. **Build LALR(1)** ([`lalr`](super::lalr)), and list its inadequacies (`Annotator::new`). Above, they are the
//!    cells of `y` and `z` in the merged state.
//! 2. **Find the relevant lookaheads** ([`relevance`]): for each kernel item, the terminals that can be propagated from
//!    it to an inadequacy. Above, they are `y` and `z` in both items. Splitting ignores all other lookaheads, so it
//!    does only a fraction of the work of canonical LR(1).
//! 3. **Annotate, going backward** ([`annotations`]). An annotation on a kernel says how its lookaheads decide which
//!    reductions an inadequacy gets: "`M` is reduced on `y` if the first kernel item has `y`, and `N` if the second
//!    has". The contexts may have come together some states before the one with the inadequacy, and all the states in
//!    between must then be split too. So each annotation is restated for the kernels before, until their lookaheads no
//!    longer matter. Above, that is at once: after `p`, `M` always gets `y` and `N` never does.
//! 4. **Split, going forward** ([`split`]). Lookaheads are propagated from the start states by LR(1) closure and goto.
//!    Where canonical LR(1) would make a new state, they join an existing state with the same core, provided that under
//!    each annotation both lead to compatible actions ([`inadequacy`]). Only if no state fits is a copy made. Above,
//!    `p x` comes first and takes the state. `q x` would reduce `N` on `y` where that state reduces `M`, so it gets a
//!    copy.
//! 5. **Recompute the lookaheads** in full on the split states, as LALR(1) does on the LR(0) states.
//!
//! # Beyond the paper
//!
//! - Two contexts are not merged if the merged cell would have a conflict that neither of them has. That happens when
//!   a shift is in conflict with `M` in one and with `N` in the other: `M` and `N` would then be in conflict too.
//! - No lookahead is propagated along a shift that precedence has removed.
//! - A merged lookahead never starts an endless run of reductions. A merged state may reduce where the canonical parser
//!   reports an error at once. That only puts off the error, unless the grammar has a cycle and the reductions never
//!   end. If the table has such a loop, a reduction in it is *pinned*, and the phases run again. A pinned reduction is
//!   never merged into a context that lacks it, so its cell counts as an inadequacy even with one action. A loop that
//!   remains through a pinned reduction is the canonical parser's too, and is reported later.

mod annotations;
mod inadequacy;
mod relevance;
mod renumber;
mod split;

use std::collections::BTreeSet;

use super::budget::Budget;
use super::lalr::Lookaheads;
use super::propagation::Propagations;
use super::terminal_sets::TerminalSets;
use crate::base::diagnostics::Problem;
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, ProductionId, TerminalId};
use crate::lr::automaton::Automaton;
use crate::lr::table::{Table, suspect_reductions};
use annotations::Annotator;

/// The LALR(1) automaton, which all phases read. State `n` of the automaton has kernel `n`.
struct Lalr<'a> {
    grammar: &'a Grammar,
    automaton: Automaton,
    propagations: Propagations,
    lookaheads: Lookaheads,
}

/// The reductions, each with its lookahead, that may happen only where canonical LR(1) has them.
type PinnedReductions = BTreeSet<(ProductionId, TerminalId)>;

pub(super) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    mut automaton: Automaton,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    let (propagations, mut sets) = Propagations::new(grammar, analysis, &automaton);
    let lookaheads = Lookaheads::new(&automaton, &propagations, sets.clone(), None);
    lookaheads.store(&mut automaton, &propagations);
    budget.check_conflicts(&automaton)?;
    let lalr = Lalr { grammar, automaton, propagations, lookaheads };

    let mut pinned = PinnedReductions::new();
    loop {
        let automaton = split_states(&lalr, &pinned, &mut sets, budget)?;
        if analysis.looping.is_empty() || !pin_more(grammar, analysis, &automaton, &mut pinned) {
            return Ok(automaton);
        }
    }
}

/// Runs the phases that follow the construction of LALR(1).
fn split_states(
    lalr: &Lalr<'_>,
    pinned: &PinnedReductions,
    sets: &mut TerminalSets,
    budget: &mut Budget,
) -> Result<Automaton, Problem> {
    // Phase 1 ends by noting each inadequacy on its own state, which is where phases 2 and 3 start.
    let annotator = Annotator::new(lalr, sets, pinned);
    if annotator.annotations.leave_lalr_unchanged() {
        return Ok(lalr.automaton.clone());
    }
    let predecessors = lalr.propagations.predecessors(&lalr.automaton);
    // Phase 2.
    let relevant = relevance::relevant_lookaheads(lalr, &predecessors, &annotator.annotations, sets);
    // Phase 3.
    let annotations = annotator.trace_back(&predecessors, budget)?;
    drop(predecessors);

    // Phase 4.
    let mut automaton = split::split(lalr, &annotations, relevant, sets, budget)?;
    drop(annotations);

    // Phase 5.
    let table = Table::new(lalr.grammar, &automaton);
    let lookaheads = Lookaheads::new(&automaton, &lalr.propagations, sets.clone(), Some(&table));
    lookaheads.store(&mut automaton, &lalr.propagations);
    Ok(automaton)
}

/// Adds to `pinned` some reductions of the endless loops that merging may have caused. Returns whether there were any.
fn pin_more(grammar: &Grammar, analysis: &Analysis, automaton: &Automaton, pinned: &mut PinnedReductions) -> bool {
    let table = Table::new(grammar, automaton);
    let suspects = suspect_reductions(grammar, analysis, &table, |reduction| pinned.contains(&reduction));
    // Each pinned reduction costs states, and one is mostly enough to prove a loop real. So a round only doubles them.
    let goal = pinned.len() * 2 + 1;
    for &reduction in &suspects {
        if pinned.len() < goal {
            pinned.insert(reduction);
        }
    }
    !suspects.is_empty()
}
