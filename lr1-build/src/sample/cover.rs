//! Sentences that between them use every production.

use std::collections::VecDeque;

use super::derive::Link;
use super::sites::{SiteId, Sites, WayId};
use super::{MAX_ATTEMPTS, Sampler, Sentence};
use crate::bit_set::BitSet;
use crate::grammar::{ProductionId, Symbol};
use crate::index::IdVec;

/// For each site the links that lead to it, the nearest to the root first.
type Approaches = IdVec<SiteId, Vec<Link>>;

impl Sampler<'_> {
    /// Offers short sentences to `is_fit` until those that it took use every production. Returns
    /// the productions for which none was found, apart from those that need `error`.
    pub(crate) fn cover(&mut self, is_fit: &mut dyn FnMut(&Sentence) -> bool) -> Vec<ProductionId> {
        let (approaches, ways) = self.approaches();
        for (production, ways) in ways.enumerate().filter(|(_, ways)| !ways.is_empty()) {
            for attempt in 0..MAX_ATTEMPTS {
                if self.used.contains(production) {
                    break;
                }
                // Each failure widens the search: to other states, longer spines and longer siblings.
                let way = ways[self.rng.usize(..ways.len().min(1 + attempt * attempt))];
                let spine = self.spine(&approaches, way, attempt);
                let slack = self.rng.usize(..=attempt / 8);
                if let Some(sentence) = self.derive(&spine, slack).filter(|sentence| is_fit(sentence)) {
                    self.record(&sentence);
                }
            }
        }
        self.due().into_iter().filter(|&production| !self.used.contains(production)).collect()
    }

    /// Searches breadth first. Also gives the ways of each production, the nearest first.
    fn approaches(&self) -> (Approaches, IdVec<ProductionId, Vec<WayId>>) {
        let mut approaches: Approaches = vec![Vec::new(); self.sites.sites.len()].into();
        let mut ways: IdVec<ProductionId, Vec<WayId>> = vec![Vec::new(); self.grammar.productions.len()].into();
        let mut queue = VecDeque::from([Sites::ROOT]);
        while let Some(site) = queue.pop_front() {
            for &way in &self.sites.sites[site].ways {
                ways[self.sites.ways[way].production].push(way);
                for (child, &below) in self.sites.children(way).iter().enumerate() {
                    if below != Sites::ROOT && approaches[below].is_empty() {
                        queue.push_back(below);
                    }
                    approaches[below].push(Link { way, child });
                }
            }
        }
        (approaches, ways)
    }

    /// Links from the root down to `way`, with more detours as `attempt` grows.
    fn spine(&mut self, approaches: &Approaches, way: WayId, attempt: usize) -> Vec<Link> {
        let (mut spine, mut site) = (vec![Link { way, child: 0 }], self.sites.ways[way].site);
        let mut detours = self.rng.usize(..=attempt.min(6));
        loop {
            let parents = &approaches[site];
            let parent = if detours > 0 && !parents.is_empty() && self.rng.bool() {
                detours -= 1;
                parents[self.rng.usize(..parents.len())]
            } else if site == Sites::ROOT {
                spine.reverse();
                return spine;
            } else {
                parents[0]
            };
            spine.push(parent);
            site = self.sites.ways[parent.way].site;
        }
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
