//! The limits on the size of a grammar, before and after it is written out.

use super::terminals::Terminals;
use super::{Expander, Fatal};
use crate::base::diagnostics::Location;
use crate::base::limits::Limit;
use crate::front::syntax::ast::File;

/// Text counts as a symbol for every so many bytes.
const BYTES_PER_SYMBOL: usize = 16;

pub(super) fn check_written(file: &File, terminals: &Terminals<'_>) -> Fatal {
    let count = |limit: Limit, places: &mut dyn Iterator<Item = Location>| {
        places.nth(limit.most).map_or(Ok(()), |at| limit.check(limit.most + 1, at))
    };
    let alternatives = || file.rules.iter().flat_map(|rule| &rule.alternatives);
    count(Limit::TERMINALS, &mut terminals.all.iter().skip(2).map(|terminal| terminal.at))?;
    count(Limit::PRODUCTIONS, &mut alternatives().map(|alternative| alternative.at))?;
    count(Limit::ENTRY_POINTS, &mut file.rules.iter().filter(|rule| rule.is_pub).map(|rule| rule.name.at))?;
    count(Limit::PARAMS, &mut file.params.iter().map(|param| param.name.at))?;
    count(Limit::RANKS, &mut file.ranks.iter().flatten().map(|name| name.at))?;
    for alternative in alternatives() {
        if let Some(last) = alternative.elements.last() {
            Limit::ALTERNATIVE.check(alternative.elements.len(), last.symbol.at)?;
        }
    }
    Ok(())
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

    /// Checks the productions so far, with `more` to come.
    pub(super) fn check_productions(&self, more: usize, at: Location) -> Fatal {
        // A Yacc rule may have none.
        let count = (self.work.drafts.len() + more).max(self.work.nonterminals.len());
        Limit::PRODUCTIONS.check(count, at)?;
        Limit::CELLS.check(count.saturating_mul(self.terminals.all.len()), at)
    }
}
