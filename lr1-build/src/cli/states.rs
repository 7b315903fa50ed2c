//! `lr1 states` prints the FIRST and FOLLOW sets, and the items and actions of each state.

use std::collections::BTreeMap;
use std::io::{self, Write};

use super::grammar_args::GrammarArgs;
use super::notation::{action_cells, write_productions};
use super::{Outcome, stdout};
use crate::grammar::{Grammar, Method, Origin, TerminalSet};
use crate::lr::methods::ItemSets;
use crate::pipeline::Built;

/// Print FIRST, FOLLOW, and each state's items, lookaheads and transitions
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (_, built) = self.grammar.build()?;
        let mut out = stdout();
        write_productions(built.grammar(), &mut out)?;
        write_sets(&built, &mut out)?;
        write_states(&built, &mut out)?;
        Ok(out.flush()?)
    }
}

fn names(grammar: &Grammar, set: &TerminalSet) -> Vec<String> {
    grammar.shown_terminals().filter(|&id| set.contains(id)).map(|id| grammar.terminals[id].name.clone()).collect()
}

fn write_sets(built: &Built, out: &mut impl Write) -> io::Result<()> {
    let (grammar, analysis) = (built.grammar(), &built.loaded.analysis);
    let shown = || grammar.nonterminals.enumerate().filter(|(_, nonterminal)| nonterminal.origin != Origin::Start);
    for (id, nonterminal) in shown() {
        let mut first = names(grammar, &analysis.first[id]);
        first.extend(analysis.nullable.contains(id).then(|| "ε".to_owned()));
        writeln!(out, "FIRST({}) = {}", nonterminal.name, first.join(" "))?;
    }
    writeln!(out)?;
    shown().try_for_each(|(id, nonterminal)| {
        writeln!(out, "FOLLOW({}) = {}", nonterminal.name, names(grammar, &analysis.follow[id]).join(" "))
    })
}

fn write_states(built: &Built, out: &mut impl Write) -> io::Result<()> {
    let grammar = built.grammar();
    let item_sets = ItemSets::new(grammar, &built.loaded.analysis, &built.automaton, built.method);
    for (state, row) in built.table.rows.enumerate() {
        let remark = if row.is_reachable { "" } else { " (precedence leaves it unreachable)" };
        writeln!(out, "\nstate {}{remark}", state.0)?;
        for (item, lookahead) in item_sets.of(state) {
            write!(out, "  {}", grammar.production_text(item.production, Some(item.dot)))?;
            match built.method {
                Method::Lr0 => writeln!(out)?,
                Method::Slr if item.next(grammar).is_some() => writeln!(out)?,
                _ => writeln!(out, "  [{}]", names(grammar, lookahead).join(" "))?,
            }
        }
        let mut by_action = BTreeMap::<_, Vec<&str>>::new();
        for (terminal, cell) in action_cells(built, state) {
            by_action
                .entry((cell.starts_with('r'), cell.len(), cell, row.forks_on(terminal)))
                .or_default()
                .push(&grammar.terminals[terminal].name);
        }
        for ((_, _, cell, is_fork), terminals) in by_action {
            let words =
                cell.replace('r', "reduce ").replace('s', "shift ").replace("acc", "accept").replace('/', " or ");
            writeln!(
                out,
                "    on {}: {}{words}",
                terminals.join(" "),
                if is_fork {
                    "fork, "
                } else if cell.contains('/') {
                    "conflict, "
                } else {
                    ""
                }
            )?;
        }
        for (nonterminal, to) in &row.gotos {
            writeln!(out, "    on {}: goto {}", grammar.nonterminals[*nonterminal].name, to.0)?;
        }
    }
    Ok(())
}
