//! Writes productions and the cells of the table as a textbook does.

use std::collections::BTreeMap;
use std::io::{self, Write};

use crate::grammar::{Grammar, TerminalId};
use crate::lr::automaton::StateId;
use crate::pipeline::Built;

pub(super) fn write_productions(grammar: &Grammar, out: &mut impl Write) -> io::Result<()> {
    let width = grammar.productions.len().to_string().len();
    for id in grammar.productions.ids() {
        writeln!(out, "{:width$}  {}", id.0, grammar.production_text(id, None))?;
    }
    writeln!(out)
}

/// Lists the cells of a state that are not errors, as `s5`, `r2` or `acc`. A conflict has all its actions: `s7/r1`.
pub(super) fn action_cells(built: &Built, state: StateId) -> Vec<(TerminalId, String)> {
    let (row, conflicts) = (&built.table.rows[state], &built.table.conflicts);
    let mut cells = BTreeMap::new();
    for (production, terminals) in &row.reductions {
        cells.extend(terminals.iter().map(|terminal| (terminal, format!("r{}", production.0))));
    }
    cells.extend(row.shifts.iter().map(|(terminal, to)| (*terminal, format!("s{}", to.0))));
    cells.extend(row.accepts.then(|| (TerminalId::END, "acc".to_owned())));
    let from = conflicts.partition_point(|conflict| conflict.state < state);
    for conflict in conflicts[from..].iter().take_while(|conflict| conflict.state == state) {
        let shift = cells.remove(&conflict.terminal).filter(|_| conflict.shifts);
        let reductions = conflict.reductions.iter().map(|production| format!("r{}", production.0));
        cells.insert(conflict.terminal, shift.into_iter().chain(reductions).collect::<Vec<_>>().join("/"));
    }
    let end = cells.remove_entry(&TerminalId::END);
    cells.into_iter().chain(end).collect()
}
