//! Sentences that between them use every production.

use super::{MAX_ATTEMPTS, Sampler, Sentence};
use crate::base::collections::BitSet;
use crate::grammar::{ProductionId, Symbol};

impl Sampler<'_> {
    /// Offers short sentences to `is_fit` until those that it took use every production. Returns
    /// the productions for which none was found, apart from those that need `error`.
    pub(crate) fn cover(&mut self, is_fit: &mut dyn FnMut(&Sentence) -> bool) -> Vec<ProductionId> {
        let due = self.due();
        for &production in &due {
            for attempt in 0..MAX_ATTEMPTS {
                if self.used.contains(production) {
                    break;
                }
                // Each failure widens the search: to other states, longer spines and longer siblings.
                let Some(spine) = self.spines.to(production, attempt, &self.sites, &mut self.rng) else { break };
                let slack = self.rng.usize(..=attempt / 8);
                if let Some(sentence) = self.derive(&spine, slack).filter(|sentence| is_fit(sentence)) {
                    self.record(&sentence);
                }
            }
        }
        due.into_iter().filter(|&production| !self.used.contains(production)).collect()
    }

    /// The productions that sentences without `error` could use, were there no conflicts.
    fn due(&self) -> Vec<ProductionId> {
        let grammar = self.grammar;
        let mut productive = BitSet::new(grammar.nonterminals.len());
        let is_clean = |id: ProductionId, productive: &BitSet<_>| {
            grammar.productions[id].rhs.iter().all(|&symbol| match symbol {
                Symbol::Terminal(terminal) => Some(terminal) != grammar.error,
                Symbol::Nonterminal(nonterminal) => productive.contains(nonterminal),
            })
        };
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for (id, production) in grammar.productions.enumerate().rev() {
                has_grown |= is_clean(id, &productive) && productive.insert(production.lhs);
            }
        }
        let (mut due, mut pending) = (Vec::new(), vec![grammar.entries[self.entry].rule]);
        let mut reached = BitSet::new(grammar.nonterminals.len());
        while let Some(nonterminal) = pending.pop() {
            if !reached.insert(nonterminal) {
                continue;
            }
            for &id in grammar.nonterminals[nonterminal].productions.iter().filter(|&&id| is_clean(id, &productive)) {
                due.push(id);
                for &symbol in &grammar.productions[id].rhs {
                    if let Symbol::Nonterminal(inner) = symbol {
                        pending.push(inner);
                    }
                }
            }
        }
        due.sort();
        due
    }
}
