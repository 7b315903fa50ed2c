//! Random sentences that the parser accepts.
//!
//! Precedence and settled conflicts make a parser accept less than its grammar derives, or parse a
//! sentence otherwise. So derivations are made against the table: [`sites`] lists what it allows in
//! each state, and [`derive`] keeps every lookahead within what it reduces on. A derivation that
//! passes is the parser's own parse, so what it covers is truly covered.

pub(super) mod command;
mod cover;
mod derive;
mod sites;
mod spell;
mod spines;

use fastrand::Rng;

use self::sites::Sites;
pub(crate) use self::spell::{Speller, names};
use self::spines::Spines;
use crate::base::collections::BitSet;
use crate::grammar::analysis::Analysis;
use crate::grammar::{EntryId, Grammar, ProductionId, TerminalId};
use crate::lr::table::Table;

/// How many derivations are started for one sentence.
const MAX_ATTEMPTS: usize = 200;
/// How far the path to a random sentence's production may stray: see [`Spines::to`].
const AIM_FREEDOM: usize = 4;

pub(crate) struct Sentence {
    pub(crate) terminals: Vec<TerminalId>,
    /// The parser's reductions, in order.
    pub(crate) right_parse: Vec<ProductionId>,
}

pub(crate) struct Sampler<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    entry: EntryId,
    sites: Sites<'a>,
    spines: Spines,
    rng: Rng,
    /// The productions that were in some sentence; the others are preferred.
    used: BitSet<ProductionId>,
}

impl<'a> Sampler<'a> {
    pub(crate) fn new(
        grammar: &'a Grammar,
        analysis: &'a Analysis,
        table: &'a Table,
        entry: EntryId,
        seed: u64,
    ) -> Self {
        let (sites, used) = (Sites::new(grammar, table, entry), BitSet::new(grammar.productions.len()));
        Self { grammar, analysis, entry, spines: Spines::new(grammar, &sites), sites, rng: Rng::with_seed(seed), used }
    }

    /// A sentence that `is_fit` takes, of at most `max_len` tokens unless none so short is found.
    pub(crate) fn random(&mut self, max_len: usize, is_fit: &mut dyn FnMut(&Sentence) -> bool) -> Option<Sentence> {
        let shortest = self.sites.shortest()?;
        for attempt in 0..MAX_ATTEMPTS {
            // Aiming at a production reaches the depths of a grammar, where mere chance seldom goes.
            let aim = ProductionId(self.rng.u32(..self.grammar.productions.len() as u32));
            let spine = self.spines.to(aim, AIM_FREEDOM, &self.sites, &mut self.rng).unwrap_or_default();
            let room = max_len.saturating_sub(shortest);
            let (spine, room) = match room.checked_sub(spines::excess(&spine, &self.sites)) {
                Some(rest) if attempt < MAX_ATTEMPTS / 4 => (spine, rest),
                _ => (Vec::new(), room),
            };
            let slack = self.rng.usize(..=room);
            let may_be_long = attempt >= MAX_ATTEMPTS / 2 || shortest > max_len;
            if let Some(sentence) = self.derive(&spine, slack)
                && (sentence.terminals.len() <= max_len || may_be_long)
                && is_fit(&sentence)
            {
                self.record(&sentence);
                return Some(sentence);
            }
        }
        None
    }

    fn record(&mut self, sentence: &Sentence) {
        for &production in &sentence.right_parse {
            self.used.insert(production);
        }
    }
}

#[cfg(test)]
mod tests;
