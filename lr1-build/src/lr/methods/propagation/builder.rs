//! Working out the [`Propagation`] of each kernel.

use super::{ClosureLookahead, KernelPosition, Propagation, SourceId};
use crate::base::collections::{BitSet, Digraph, HashIndex, Id, IdVec, Word, hash_words, id_type, mix};
use crate::grammar::analysis::Analysis;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalSet};
use crate::lr::automaton::{Automaton, State};
use crate::lr::items::{Item, KernelId};
use crate::lr::methods::terminal_sets::TerminalSets;

pub(super) fn build(
    grammar: &Grammar,
    analysis: &Analysis,
    automaton: &Automaton,
) -> (IdVec<KernelId, Propagation>, TerminalSets) {
    // Any state of a kernel will do, since they all have the same items.
    let mut states: IdVec<KernelId, Option<&State>> = vec![None; automaton.kernels.len()].into();
    for state in automaton.states.iter() {
        states[state.kernel] = Some(state);
    }
    let mut builder = Builder::new(grammar, analysis, automaton);
    let propagations = states.iter().map(|state| builder.propagation(state.expect("each kernel has a state")));
    (propagations.collect(), builder.sets)
}

id_type! {
    /// A number for an item, except that all the initial items of a nonterminal share one, as they share a source.
    ItemKey
}

/// The numbering of [`ItemKey`]s: the nonterminals first, and then the items of each production in turn.
struct ItemKeys<'a> {
    grammar: &'a Grammar,
    first_of: IdVec<ProductionId, usize>,
    count: usize,
}

impl<'a> ItemKeys<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let (mut first_of, mut count) = (IdVec::new(), grammar.nonterminals.len());
        for production in grammar.productions.iter() {
            first_of.push(count);
            count += production.rhs.len() + 1;
        }
        Self { grammar, first_of, count }
    }

    #[inline(always)]
    fn of_initial_items(nonterminal: NonterminalId) -> ItemKey {
        ItemKey(nonterminal.0)
    }

    fn of(&self, item: Item) -> ItemKey {
        match item.dot {
            0 => Self::of_initial_items(self.grammar.productions[item.production].lhs),
            dot => ItemKey::new(self.first_of[item.production] + dot as usize),
        }
    }
}

struct Builder<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis,
    automaton: &'a Automaton,
    left_corners: IdVec<NonterminalId, Vec<LeftCorner>>,
    keys: ItemKeys<'a>,
    /// For each item of each kernel, the key that it had before its dot moved.
    earlier_keys: IdVec<KernelId, Box<[ItemKey]>>,
    /// The source of each item of the current state. Other entries are left over from earlier states.
    sources: IdVec<ItemKey, SourceId>,
    /// The position of each nonterminal among the current state's gotos, with leftovers as in `sources`.
    goto_positions: IdVec<NonterminalId, u32>,
    sets: TerminalSets,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar, analysis: &'a Analysis, automaton: &'a Automaton) -> Self {
        let keys = ItemKeys::new(grammar);
        let earlier_key = |item: &Item| keys.of(Item { dot: item.dot.saturating_sub(1), ..*item });
        Self {
            grammar,
            analysis,
            automaton,
            left_corners: left_corners(grammar, analysis),
            earlier_keys: automaton.kernels.iter().map(|kernel| kernel.iter().map(earlier_key).collect()).collect(),
            sources: vec![SourceId(0); keys.count].into(),
            goto_positions: vec![0; grammar.nonterminals.len()].into(),
            keys,
            sets: TerminalSets::new(grammar),
        }
    }

    fn propagation(&mut self, state: &State) -> Propagation {
        let kernel = &self.automaton.kernels[state.kernel];
        for (position, &item) in kernel.iter().enumerate() {
            self.sources[self.keys.of(item)] = KernelPosition::new(position).source();
        }
        let closure_lookaheads =
            if state.gotos.is_empty() { Vec::new() } else { self.closure_lookaheads(state, kernel) };
        let source_of_complete = |production| self.sources[self.keys.of(Item::complete(self.grammar, production))];
        Propagation {
            kernel_len: kernel.len(),
            closure_lookaheads,
            #[cfg(any(test, feature = "cli"))]
            nonterminal_sources: state
                .gotos
                .iter()
                .map(|&(id, _)| self.sources[ItemKeys::of_initial_items(id)])
                .collect(),
            reduction_sources: state.reductions.iter().map(|&(production, _)| source_of_complete(production)).collect(),
            transition_sources: self.transition_sources(state),
        }
    }

    fn transition_sources(&self, state: &State) -> Vec<SourceId> {
        let (states, earlier_keys, sources) = (&*self.automaton.states, &*self.earlier_keys, &*self.sources);
        let mut result = Vec::with_capacity(state.transition_count());
        for (_, target) in state.targets() {
            let mut keys = &*earlier_keys[states[target.index()].kernel.index()];
            while let [key, rest @ ..] = keys {
                result.push(sources[key.index()]);
                keys = rest;
            }
        }
        result
    }

    /// Gives a source to each nonterminal of the closure, and returns the distinct ones.
    fn closure_lookaheads(&mut self, state: &State, kernel: &[Item]) -> Vec<ClosureLookahead> {
        let (spontaneous, propagated) = self.solve_closure(state, kernel);
        let (mut distinct, mut index) = (Vec::<ClosureLookahead>::new(), HashIndex::new());
        let mut positions = Vec::new();
        for (goto, &(nonterminal, _)) in state.gotos.iter().enumerate() {
            let spontaneous = self.sets.intern(&spontaneous[goto]);
            positions.clear();
            for position in propagated[goto].iter() {
                positions.push(position);
            }
            let (number, is_new) = index.find_or_add(hash_words(mix(1, spontaneous.word()), &positions), |known| {
                distinct[known].spontaneous == spontaneous && distinct[known].propagated_from == positions
            });
            if is_new {
                distinct.push(ClosureLookahead { spontaneous, propagated_from: positions.clone() });
            }
            self.sources[ItemKeys::of_initial_items(nonterminal)] = SourceId(kernel.len() as u32 + number);
        }
        distinct
    }

    /// Finds the spontaneous terminals of each nonterminal of the closure, and the kernel items that propagate to it.
    /// The nonterminals of the closure are those of the state's gotos, and both lists are in that order.
    fn solve_closure(&mut self, state: &State, kernel: &[Item]) -> (Vec<TerminalSet>, Vec<BitSet<KernelPosition>>) {
        for (goto, &(nonterminal, _)) in state.gotos.iter().enumerate() {
            self.goto_positions[nonterminal] = goto as u32;
        }
        let mut spontaneous = vec![self.grammar.terminal_set(); state.gotos.len()];
        let mut propagated = vec![BitSet::new(kernel.len()); state.gotos.len()];
        // A kernel item `A → α • B β` gives B the terminals FIRST(β), and its own lookahead if β is nullable.
        for (position, item) in kernel.iter().enumerate() {
            let rhs = &self.grammar.productions[item.production].rhs;
            if let [Symbol::Nonterminal(next), rest @ ..] = &rhs[item.dot as usize..] {
                let goto = self.goto_positions[*next] as usize;
                if self.analysis.add_first(rest, &mut spontaneous[goto]) {
                    propagated[goto].insert(KernelPosition::new(position));
                }
            }
        }
        // An initial item `A → • B β` gives B the terminals FIRST(β), and all that A has if β is nullable.
        let mut includes = Vec::new();
        for &(nonterminal, _) in &state.gotos {
            for corner in &self.left_corners[nonterminal] {
                let goto = self.goto_positions[corner.nonterminal];
                spontaneous[goto as usize].union_with(&corner.first_of_rest);
                if corner.rest_is_nullable {
                    includes.push((goto, self.goto_positions[nonterminal]));
                }
            }
        }
        if !includes.is_empty() {
            let graph = Digraph::new(state.gotos.len(), &includes);
            graph.close(&mut spontaneous);
            graph.close(&mut propagated);
        }
        (spontaneous, propagated)
    }
}

/// All the productions `A → B β` of one `A` that begin with one nonterminal `B`, taken together.
struct LeftCorner {
    /// This is `B`.
    nonterminal: NonterminalId,
    /// The union of FIRST(β).
    first_of_rest: TerminalSet,
    /// Whether some β is nullable.
    rest_is_nullable: bool,
}

fn left_corners(grammar: &Grammar, analysis: &Analysis) -> IdVec<NonterminalId, Vec<LeftCorner>> {
    // This is where each nonterminal stands in the latest list that has it.
    let mut latest: IdVec<NonterminalId, usize> = vec![0; grammar.nonterminals.len()].into();
    let mut all = IdVec::new();
    for definition in grammar.nonterminals.iter() {
        let mut corners: Vec<LeftCorner> = Vec::new();
        for &production in &definition.productions {
            let &[Symbol::Nonterminal(nonterminal), ref rest @ ..] = &grammar.productions[production].rhs[..] else {
                continue;
            };
            if corners.get(latest[nonterminal]).is_none_or(|corner| corner.nonterminal != nonterminal) {
                latest[nonterminal] = corners.len();
                corners.push(LeftCorner {
                    nonterminal,
                    first_of_rest: grammar.terminal_set(),
                    rest_is_nullable: false,
                });
            }
            let corner = &mut corners[latest[nonterminal]];
            corner.rest_is_nullable |= analysis.add_first(rest, &mut corner.first_of_rest);
        }
        all.push(corners);
    }
    all
}
