//! Checks the size of a grammar against the limits, both before and while it is written out.

use super::terminals::Terminals;
use super::{Expander, Fatal};
use crate::base::diagnostics::Location;
use crate::base::limits::Limit;
use crate::front::syntax::ast::File;

/// Copied text counts as one symbol for this many bytes.
const BYTES_PER_SYMBOL: usize = 16;

/// Checks the limits that apply to the grammar as it is written.
pub(super) fn check_written(file: &File, terminals: &Terminals<'_>) -> Fatal {
    let alternatives = || file.rules.iter().flat_map(|rule| &rule.alternatives);
    check_count(Limit::TERMINALS, terminals.all.iter().skip(2).map(|terminal| terminal.at))?;
    check_count(Limit::PRODUCTIONS, alternatives().map(|alternative| alternative.at))?;
    check_count(Limit::ENTRY_POINTS, file.rules.iter().filter(|rule| rule.is_pub).map(|rule| rule.name.at))?;
    check_count(Limit::PARAMS, file.params.iter().map(|param| param.at))?;
    check_count(Limit::RANKS, file.ranks.iter().flatten().map(|name| name.at))?;
    for alternative in alternatives() {
        if let Some(last) = alternative.elements.last() {
            Limit::ALTERNATIVE.check(alternative.elements.len(), last.symbol.at)?;
        }
    }
    Ok(())
}

/// Fails at the first of `places` that is over the limit.
fn check_count(limit: Limit, mut places: impl Iterator<Item = Location>) -> Fatal {
    places.nth(limit.most).map_or(Ok(()), |at| limit.check(limit.most + 1, at))
}

impl Expander<'_> {
    /// Counts symbols and values that are about to be made.
    pub(super) fn grow(&mut self, by: usize, at: Location) -> Fatal {
        self.work.size += by;
        Limit::EXPANSION.check(self.work.size, at)
    }

    /// Counts text that is about to be copied.
    pub(super) fn grow_by_text(&mut self, bytes: usize, at: Location) -> Fatal {
        self.grow(1 + bytes / BYTES_PER_SYMBOL, at)
    }

    /// Checks the number of productions so far, together with `more` that are about to be made.
    pub(super) fn check_productions(&self, more: usize, at: Location) -> Fatal {
        // A Yacc rule may have no production, so the nonterminals are counted too.
        let count = (self.work.unnumbered.len() + more).max(self.work.nonterminals.len());
        Limit::PRODUCTIONS.check(count, at)?;
        Limit::CELLS.check(count.saturating_mul(self.terminals.all.len()), at)
    }
}
