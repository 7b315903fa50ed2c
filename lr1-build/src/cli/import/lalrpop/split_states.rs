//! Warns where `!` may recover in another state than in LALRPOP.
//!
//! Both tools start from the LALR(1) states, and split those that have a conflict, but each in its own way. Recovery
//! looks at single states, so it is sure to agree only where none is split.

use super::tree::Grammar;
use crate::base::diagnostics::{Problem, Problems};
use crate::front::syntax;
use crate::grammar::Method;
use crate::pipeline::{Options, Pipeline};

/// `imported` is the text of the `.lr` file.
pub(super) fn warn(grammar: &Grammar, imported: &str, problems: &mut Problems) {
    if let Some(at) = grammar.first_recovery()
        && has_lalr_conflicts(imported) == Some(true)
    {
        let warning = Problem::warning("the grammar is not LALR(1), so `!` may stand for other input than in LALRPOP")
            .label(at, "")
            .note(
                "lr1 splits states in another way, so it may have finished more or fewer rules when it finds an error",
            )
            .note("the first error is found at the same token, and valid input is not affected");
        problems.push(warning);
    }
}

/// Gives `None` for a grammar with errors, which `lr1 check` will report.
fn has_lalr_conflicts(text: &str) -> Option<bool> {
    let mut pipeline = Pipeline::new(Options { method: Some(Method::Lalr), ..Options::default() });
    let file = syntax::read_text("imported.lr", text, &mut pipeline.sources, &mut pipeline.problems)?;
    let loaded = pipeline.expand(file)?;
    let table = pipeline.construct(loaded, &mut |_| {})?.table;
    Some(table.shift_reduce() + table.reduce_reduce() > 0)
}
