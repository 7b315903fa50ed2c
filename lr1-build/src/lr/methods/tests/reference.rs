//! The constructions against their definitions, written out plainly.

use std::collections::{BTreeMap, BTreeSet};

use crate::grammar::Method;
use crate::grammar::analysis::Analysis;
use crate::grammar::random::random_grammar;
use crate::grammar::{Grammar, NonterminalId, Symbol, TerminalId};
use crate::lr::items::Item;
use crate::lr::methods::ItemSets;
use crate::lr::table::testing::automaton;

type Terminals = BTreeSet<TerminalId>;
type ItemSet = BTreeMap<Item, Terminals>;

/// In FIRST sets `None` stands for the empty sentence.
struct Reference<'a> {
    grammar: &'a Grammar,
    first: BTreeMap<NonterminalId, BTreeSet<Option<TerminalId>>>,
    follow: BTreeMap<NonterminalId, Terminals>,
}

impl<'a> Reference<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let first = grammar.nonterminals.ids().map(|id| (id, BTreeSet::new())).collect();
        let follow = grammar.nonterminals.ids().map(|id| (id, BTreeSet::new())).collect();
        let mut reference = Self { grammar, first, follow };
        for entry in grammar.entries.iter() {
            reference.follow.insert(grammar.productions[entry.production].lhs, [TerminalId::END].into());
        }
        loop {
            let before = (reference.first.clone(), reference.follow.clone());
            for production in grammar.productions.iter() {
                let first = reference.first_of(&production.rhs);
                reference.first.get_mut(&production.lhs).unwrap().extend(first);
                for (position, symbol) in production.rhs.iter().enumerate() {
                    let Symbol::Nonterminal(id) = symbol else { continue };
                    let after = reference.after(&production.rhs[position + 1..], &reference.follow[&production.lhs]);
                    reference.follow.get_mut(id).unwrap().extend(after);
                }
            }
            if before.0 == reference.first && before.1 == reference.follow {
                return reference;
            }
        }
    }

    fn first_of(&self, symbols: &[Symbol]) -> BTreeSet<Option<TerminalId>> {
        match symbols {
            [] => [None].into(),
            [Symbol::Terminal(terminal), ..] => [Some(*terminal)].into(),
            [Symbol::Nonterminal(id), rest @ ..] => {
                let mut first = self.first[id].clone();
                if first.remove(&None) {
                    first.extend(self.first_of(rest));
                }
                first
            }
        }
    }

    /// FIRST of `symbols` followed by one of `lookahead`.
    fn after(&self, symbols: &[Symbol], lookahead: &Terminals) -> Terminals {
        let first = self.first_of(symbols);
        first.iter().flatten().chain(lookahead.iter().filter(|_| first.contains(&None))).copied().collect()
    }

    fn closure(&self, mut items: ItemSet) -> ItemSet {
        loop {
            let before = items.clone();
            for (item, lookahead) in &before {
                let rhs = &self.grammar.productions[item.production].rhs[item.dot as usize..];
                let [Symbol::Nonterminal(id), rest @ ..] = rhs else { continue };
                let after = self.after(rest, lookahead);
                for &production in &self.grammar.nonterminals[*id].productions {
                    items.entry(Item { production, dot: 0 }).or_default().extend(&after);
                }
            }
            if items == before {
                return items;
            }
        }
    }

    /// The canonical collection, start states first, each with its transitions.
    fn collection(&self) -> Vec<(ItemSet, BTreeMap<Symbol, usize>)> {
        let start = |production| [(Item { production, dot: 0 }, [TerminalId::END].into())].into();
        let mut kernels: Vec<ItemSet> = self.grammar.entries.iter().map(|entry| start(entry.production)).collect();
        let mut states = Vec::new();
        while states.len() < kernels.len() {
            let items = self.closure(kernels[states.len()].clone());
            let mut moved: BTreeMap<Symbol, ItemSet> = BTreeMap::new();
            for (item, lookahead) in &items {
                if let Some(symbol) = item.next(self.grammar) {
                    moved.entry(symbol).or_default().insert(Item { dot: item.dot + 1, ..*item }, lookahead.clone());
                }
            }
            let number = |kernel: ItemSet| {
                kernels.iter().position(|known| *known == kernel).unwrap_or_else(|| {
                    kernels.push(kernel);
                    kernels.len() - 1
                })
            };
            let symbols: Vec<_> = moved.keys().copied().collect();
            states.push((items, symbols.into_iter().zip(moved.into_values().map(number)).collect()));
        }
        states
    }

    /// What `method` makes of one canonical item set.
    fn coarsen(&self, items: &ItemSet, collection: &[(ItemSet, BTreeMap<Symbol, usize>)], method: Method) -> ItemSet {
        let alike: Vec<_> = collection.iter().filter(|(other, _)| other.keys().eq(items.keys())).collect();
        let lookahead = |item: &Item| match method {
            Method::Lr0 if !self.grammar.is_start(item.production) => self.grammar.shown_terminals().collect(),
            Method::Lr0 | Method::Slr => self.follow[&self.grammar.productions[item.production].lhs].clone(),
            Method::Lalr => alike.iter().flat_map(|(other, _)| &other[item]).copied().collect(),
            _ => items[item].clone(),
        };
        items.keys().map(|item| (*item, lookahead(item))).collect()
    }
}

#[test]
fn random_grammars_agree_with_the_definitions() {
    for seed in 0..300 {
        let (grammar, text) = random_grammar(seed, false);
        let (reference, analysis) = (Reference::new(&grammar), Analysis::new(&grammar));
        for id in grammar.nonterminals.ids() {
            let empty = analysis.nullable.contains(id).then_some(None);
            let first: BTreeSet<_> = analysis.first[id].iter().map(Some).chain(empty).collect();
            assert_eq!(first, reference.first[&id], "{text}");
            assert_eq!(analysis.follow[id].iter().collect::<Terminals>(), reference.follow[&id], "{text}");
        }
        let collection = reference.collection();
        for method in [Method::Lr0, Method::Slr, Method::Lalr, Method::Canonical] {
            let automaton = automaton(&grammar, method);
            let item_sets = ItemSets::new(&grammar, &analysis, &automaton, method);
            let mut images: BTreeMap<usize, _> = automaton.starts.iter().copied().enumerate().collect();
            let mut distinct = BTreeSet::new();
            for (number, (items, transitions)) in collection.iter().enumerate() {
                let (id, items) = (images[&number], reference.coarsen(items, &collection, method));
                let shown: ItemSet = item_sets.of(id).iter().map(|(item, set)| (*item, set.iter().collect())).collect();
                assert_eq!(shown, items, "{method:?}: {text}");

                let state = &automaton.states[id];
                let complete = items.iter().filter(|(item, _)| item.next(&grammar).is_none());
                let reductions = state.reductions.iter().map(|(id, set)| (*id, set.iter().collect::<Terminals>()));
                assert!(
                    reductions.eq(complete.map(|(item, set)| (item.production, set.clone()))),
                    "{method:?}: {text}"
                );

                let shifts = state.shifts.iter().map(|&(id, target)| (Symbol::Terminal(id), target));
                let gotos = state.gotos.iter().map(|&(id, target)| (Symbol::Nonterminal(id), target));
                let own: Vec<_> = shifts.chain(gotos).collect();
                assert!(own.iter().map(|(symbol, _)| symbol).eq(transitions.keys()), "{method:?}: {text}");
                for (symbol, target) in own {
                    assert_eq!(*images.entry(transitions[&symbol]).or_insert(target), target, "{method:?}: {text}");
                }
                distinct.insert(items);
            }
            assert_eq!(automaton.states.len(), distinct.len(), "{method:?}: {text}");
        }
    }
}
