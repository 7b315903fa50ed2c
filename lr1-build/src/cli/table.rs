//! `lr1 table` prints the Action and Goto table, as text or as JSON.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::{Map, Value};

use super::grammar_args::GrammarArgs;
use super::notation::{action_cells, write_productions};
use super::{Outcome, stdout};
use crate::grammar::Origin;
use crate::lr::automaton::StateId;
use crate::pipeline::Built;

/// Print the Action and Goto table, as a textbook does
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Print {"action": [...], "goto": [...]}, with an object for each state
    #[arg(long)]
    json: bool,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (_, built) = self.grammar.build()?;
        let mut out = stdout();
        if self.json { write_json(&built, &mut out) } else { write_text(&built, &mut out) }?;
        Ok(out.flush()?)
    }
}

/// Writes one state at a time, as a large table would take too much memory as one JSON value.
fn write_json(built: &Built, out: &mut impl Write) -> std::io::Result<()> {
    let grammar = built.grammar();
    let separator = |state: StateId| if state.0 == 0 { "" } else { "," };
    write!(out, "{{\"action\":[")?;
    for state in built.table.rows.ids() {
        let cells = action_cells(built, state).into_iter();
        let row: Map<_, _> = cells.map(|(id, cell)| (grammar.terminals[id].name.clone(), cell.into())).collect();
        write!(out, "{}{}", separator(state), Value::Object(row))?;
    }
    write!(out, "],\"goto\":[")?;
    for (state, row) in built.table.rows.enumerate() {
        let row: Map<_, _> =
            row.gotos.iter().map(|(id, to)| (grammar.nonterminals[*id].name.clone(), to.0.into())).collect();
        write!(out, "{}{}", separator(state), Value::Object(row))?;
    }
    writeln!(out, "]}}")
}

fn write_text(built: &Built, out: &mut impl Write) -> std::io::Result<()> {
    let grammar = built.grammar();
    write_productions(grammar, out)?;
    let terminals: Vec<_> = grammar.shown_terminals().collect();
    let nonterminals: Vec<_> =
        grammar.nonterminals.ids().filter(|&id| grammar.nonterminals[id].origin != Origin::Start).collect();
    let line = |state: StateId| {
        let mut actions: BTreeMap<_, _> = action_cells(built, state).into_iter().collect();
        let gotos: BTreeMap<_, _> = built.table.rows[state].gotos.iter().copied().collect();
        let mut cells = vec![state.0.to_string(), "|".to_owned()];
        cells.extend(terminals.iter().map(|id| actions.remove(id).unwrap_or_default()));
        cells.push("|".to_owned());
        cells.extend(nonterminals.iter().map(|id| gotos.get(id).map(|to| to.0.to_string()).unwrap_or_default()));
        cells
    };
    let mut head = vec!["state".to_owned(), "|".to_owned()];
    head.extend(terminals.iter().map(|&id| grammar.terminals[id].name.clone()));
    head.push("|".to_owned());
    head.extend(nonterminals.iter().map(|&id| grammar.nonterminals[id].name.clone()));

    let lines = || std::iter::once(head.clone()).chain(built.table.rows.ids().map(line));
    let mut widths = vec![0; head.len()];
    for cells in lines() {
        widths.iter_mut().zip(&cells).for_each(|(width, cell)| *width = cell.chars().count().max(*width));
    }
    for cells in lines() {
        let mut text = String::new();
        for (cell, width) in cells.iter().zip(&widths) {
            text.push_str(cell);
            text.extend(std::iter::repeat_n(' ', width + 2 - cell.chars().count()));
        }
        writeln!(out, "{}", text.trim_end())?;
    }
    Ok(())
}
