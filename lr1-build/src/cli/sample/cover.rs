//! Makes a set of sentences that together use every production, for `--cover`.

use super::{MAX_ATTEMPTS, Sampler, Sentence};
use crate::base::collections::BitSet;
use crate::grammar::{ProductionId, Symbol};

impl Sampler<'_> {
    /// Offers short sentences to `is_acceptable`, until those that it has accepted use every production. Gives the
    /// productions for which no sentence was found, apart from those that need `error`.
    pub(super) fn cover(&mut self, is_acceptable: &mut impl FnMut(&Sentence) -> bool) -> Vec<ProductionId> {
        let coverable = self.coverable();
        for &production in &coverable {
            for attempt in 0..MAX_ATTEMPTS {
                if self.used.contains(production) {
                    break;
                }
                // Each failure widens the search: to other states, longer paths and longer siblings.
                let Some(path) = self.paths.to(production, attempt, &self.transitions, &mut self.rng) else { break };
                let extra_tokens = self.rng.usize(..=attempt / 8);
                if let Some(sentence) = self.derive(&path, extra_tokens).filter(|sentence| is_acceptable(sentence)) {
                    self.record(&sentence);
                }
            }
        }
        coverable.into_iter().filter(|&production| !self.used.contains(production)).collect()
    }

    /// Lists the productions that sentences without `error` could use if the grammar had no conflicts.
    fn coverable(&self) -> Vec<ProductionId> {
        let grammar = self.grammar;
        let mut productive = BitSet::new(grammar.nonterminals.len());
        let is_usable = |id: ProductionId, productive: &BitSet<_>| {
            grammar.productions[id].rhs.iter().all(|&symbol| match symbol {
                Symbol::Terminal(terminal) => Some(terminal) != grammar.error,
                Symbol::Nonterminal(nonterminal) => productive.contains(nonterminal),
            })
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (id, production) in grammar.productions.enumerate().rev() {
                has_grown |= is_usable(id, &productive) && productive.insert(production.lhs);
            }
        }
        let (mut coverable, mut pending) = (Vec::new(), vec![grammar.entries[self.entry].rule]);
        let mut reached = BitSet::new(grammar.nonterminals.len());
        while let Some(nonterminal) = pending.pop() {
            if !reached.insert(nonterminal) {
                continue;
            }
            for &id in grammar.nonterminals[nonterminal].productions.iter().filter(|&&id| is_usable(id, &productive)) {
                coverable.push(id);
                for &symbol in &grammar.productions[id].rhs {
                    if let Symbol::Nonterminal(inner) = symbol {
                        pending.push(inner);
                    }
                }
            }
        }
        coverable.sort();
        coverable
    }
}
