//! `lr1 dot` prints the automaton for Graphviz. The drawing itself is in [`report::dot`](super::report::dot).

use std::io::Write;

use super::grammar_args::GrammarArgs;
use super::report::dot::{self, Part};
use super::{Failure, Outcome, stdout};
use crate::base::collections::Id;

use crate::lr::automaton::StateId;
use crate::lr::table::Table;

/// Print the automaton for Graphviz: lr1 dot FILE | dot -Tsvg > automaton.svg
#[derive(clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    /// Draw only the part around this state
    #[arg(long, value_name = "N", group = "part")]
    state: Option<usize>,
    /// Draw only the part around this conflict, as `lr1 conflicts` numbers them
    #[arg(long, value_name = "N", group = "part")]
    conflict: Option<usize>,
    /// How many transitions the part reaches, forwards and backwards
    #[arg(long, value_name = "N", default_value_t = 1, requires = "part")]
    depth: usize,
}

impl Args {
    pub(super) fn run(self) -> Outcome {
        let (_, built) = self.grammar.build()?;
        let part = self.centre(&built.table).map_err(Failure::Usage)?.map(|centre| Part { centre, depth: self.depth });
        let mut out = stdout();
        dot::write(&built, part.as_ref(), &mut out)?;
        Ok(out.flush()?)
    }

    fn centre(&self, table: &Table) -> Result<Option<StateId>, String> {
        let (states, conflicts) = (table.rows.len(), table.conflicts.len());
        match (self.state, self.conflict) {
            (Some(state), _) if state < states => Ok(Some(StateId::new(state))),
            (Some(state), _) => Err(format!("there is no state {state}: they are numbered 0 to {}", states - 1)),
            (_, Some(number)) if (1..=conflicts).contains(&number) => Ok(Some(table.conflicts[number - 1].state)),
            (_, Some(_)) if conflicts == 0 => Err("the grammar has no conflicts".to_owned()),
            (_, Some(number)) => Err(format!("there is no conflict {number}: they are numbered 1 to {conflicts}")),
            (None, None) => Ok(None),
        }
    }
}
