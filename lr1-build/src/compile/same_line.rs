//! `%same_line`: gives the Action table a second column for each terminal that one bars from starting a line.
//!
//! The lexer picks that column for a token at the start of a line. It is a copy of the terminal's own, except in the
//! states that stand at a `%same_line`. There the parser reduces instead, if some rule can end before that token, and
//! otherwise finds an error. So the grammar, its states and its conflicts are as they are without the directive.

use std::collections::HashMap;

use lr1_rt::internals as rt;

use super::Input;
use crate::base::collections::BitSet;
use crate::base::diagnostics::{Location, Problem, Problems};
use crate::grammar::lexicon::Layout;
use crate::grammar::{ProductionId, TerminalId, TerminalSet};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;
use crate::lr::table::{Action, Table};

pub(super) struct LineStarts {
    pub(super) table: Table,
    /// The terminals that have a second column.
    pub(super) barred: TerminalSet,
}

/// Gives `None` if no terminal is barred anywhere.
pub(super) fn add_columns(input: Input<'_>, problems: &mut Problems) -> Option<LineStarts> {
    let layout = input.expanded.lexicon.as_ref()?.layout.as_ref().filter(|layout| !layout.same_line.is_empty())?;
    let (grammar, changed) = (&input.expanded.grammar, changed_cells(input, layout, problems));
    let (mut barred, count) = (grammar.terminal_set(), grammar.terminals.len());
    changed.keys().for_each(|&(_, terminal)| _ = barred.insert(terminal));
    let second = |id: TerminalId| TerminalId(rt::Terminal(id.0).at_line_start(count as u32).0);

    let mut table = Table {
        rows: input.table.rows.clone(),
        starts: input.table.starts.clone(),
        conflicts: Vec::new(),
        columns: 2 * count,
    };
    for state in table.rows.ids() {
        let row = &mut table.rows[state];
        for (_, lookaheads) in &mut row.reductions {
            let narrow = std::mem::replace(lookaheads, BitSet::new(2 * count));
            narrow.iter().for_each(|id| _ = lookaheads.insert(id));
        }
        let mut shifts = row.shifts.to_vec();
        for terminal in barred.iter() {
            let change = changed.get(&(state, terminal));
            let actions = change.cloned().unwrap_or_else(|| input.table.rows[state].actions(terminal).collect());
            if actions.is_empty() && (change.is_some() || row.forbidden.contains(&terminal)) {
                row.forbidden.push(second(terminal));
            } else if row.forks_on(terminal) {
                row.forks.push(second(terminal));
            }
            for action in actions {
                match action {
                    Action::Shift(target) => shifts.push((second(terminal), target)),
                    Action::Reduce(production) => {
                        let index = row.reductions.binary_search_by_key(&production, |reduction| reduction.0);
                        let index = index.unwrap_or_else(|index| {
                            row.reductions.insert(index, (production, BitSet::new(2 * count)));
                            index
                        });
                        row.reductions[index].1.insert(second(terminal));
                    }
                    Action::Accept | Action::Error => {}
                }
            }
        }
        row.shifts = shifts.into();
    }
    (!barred.is_empty()).then_some(LineStarts { table, barred })
}

/// The actions that differ for a token at the start of a line.
fn changed_cells(
    input: Input<'_>,
    layout: &Layout,
    problems: &mut Problems,
) -> HashMap<(StateId, TerminalId), Vec<Action>> {
    let (Input { analysis, automaton, table, .. }, grammar) = (input, &input.expanded.grammar);
    let marks: HashMap<_, _> =
        layout.same_line.iter().map(|mark| ((mark.production, mark.position), mark.at)).collect();
    let mark = |item: &Item| marks.get(&(item.production, item.dot as usize)).copied();
    let first = |item: &Item| {
        let mut set = grammar.terminal_set();
        analysis.add_first(&grammar.productions[item.production].rhs[item.dot as usize..], &mut set);
        set
    };
    let is_empty = |id: ProductionId| grammar.productions[id].rhs.is_empty();
    let (mut changed, mut reported, may_loop) = (HashMap::new(), Vec::new(), grammar.may_reduce_for_ever());
    for state in table.rows.ids().filter(|&state| table.rows[state].is_reachable) {
        let kernel = automaton.kernel_of(state);
        for (at, terminals) in kernel.iter().filter_map(|item| Some((mark(item)?, first(item)))) {
            let others: Vec<_> =
                kernel.iter().filter(|item| mark(item).is_none()).map(|item| (item, first(item))).collect();
            for terminal in terminals.iter().filter(|&id| !layout.makes(grammar, id) && Some(id) != grammar.error) {
                let goes_on = |action: &Action| match *action {
                    Action::Shift(_) => true,
                    Action::Reduce(production) => is_empty(production),
                    Action::Accept | Action::Error => false,
                };
                let (barred, mut remaining): (Vec<_>, Vec<_>) = table.rows[state].actions(terminal).partition(goes_on);
                if barred.is_empty() {
                    continue;
                }
                if let Some((other, _)) = others.iter().find(|(_, first)| first.contains(terminal))
                    && !reported.contains(&at)
                {
                    reported.push(at);
                    problems.push(shared(
                        at,
                        grammar.productions[other.production].at,
                        &grammar.terminals[terminal].name,
                    ));
                }
                let mut reductions = automaton.states[state].reductions.iter();
                let ending =
                    reductions.find(|(id, lookaheads)| lookaheads.contains(terminal) && !is_empty(*id) && !may_loop);
                if remaining.is_empty() {
                    remaining.extend(ending.map(|&(id, _)| Action::Reduce(id)));
                }
                changed.insert((state, terminal), remaining);
            }
        }
    }
    changed
}

fn shared(mark: Location, other: Location, terminal: &str) -> Problem {
    Problem::error("`%same_line` cannot tell two alternatives apart that go on with the same token")
        .label(mark, format!("in this alternative, {terminal} must not start a line"))
        .label(other, "but at the same point of this one it may")
        .help("write `%same_line` in both or in neither; an action can still compare the spans")
}
