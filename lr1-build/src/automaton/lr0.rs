//! The LR(0) collection, which every method starts from.
//!
//! Symbols and items are plain numbers here. Terminals come before nonterminals, and the items of a
//! production are consecutive, so that adding one moves the dot.

use super::budget::Budget;
use super::intern::Lists;
use super::{Automaton, Item, KernelId, State, StateId};
use crate::bit_set::BitSet;
use crate::diagnostics::Problem;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::index::{IdVec, id_type};

id_type! {
    /// A terminal or a nonterminal.
    SymbolId
}

const NONE: u32 = u32::MAX;

/// State `n` has kernel `n`, and every lookahead set is empty. States are numbered breadth first,
/// with symbols in the order of the items, as in textbooks.
pub(super) fn build(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Problem> {
    let mut builder = Builder::new(grammar);
    let first_items = grammar.entries.iter().map(|entry| builder.first_items[entry.production]);
    let starts = first_items.map(|item| StateId(builder.kernels.intern(&[item]).0)).collect();
    let mut automaton = Automaton { kernels: IdVec::new(), states: IdVec::new(), starts };
    while automaton.states.len() < builder.kernels.len() {
        let kernel = builder.kernels.get(automaton.states.len()).to_vec();
        let id = automaton.kernels.push(kernel.iter().map(|&item| builder.items[item as usize].0).collect());
        let state = builder.state(id, &kernel);
        budget.charge(&state);
        automaton.states.push(state);
        // Each kernel is held twice, and an `Item` is twice as large as its number.
        budget.check(builder.kernels.len(), builder.kernels.bytes() * 3)?;
    }
    Ok(automaton)
}

/// The productions of one nonterminal that begin with one symbol. Closure adds these, not items.
struct Opening {
    symbol: u32,
    /// With the dot after that symbol.
    items: Vec<u32>,
    /// The state whose kernel is just these items, once it is known.
    target: u32,
}

/// What the state in hand does on one symbol.
#[derive(Clone)]
struct Move {
    /// The first opening on the symbol, kept out of `items`: it is mostly alone, and then needs no look-up.
    opening: u32,
    items: Vec<u32>,
    target: u32,
}

struct Builder<'a> {
    grammar: &'a Grammar,
    /// Each item, and the symbol after its dot.
    items: Vec<(Item, u32)>,
    first_items: IdVec<ProductionId, u32>,
    openings: Vec<Opening>,
    /// For each nonterminal, its range of `openings`.
    openings_of: IdVec<NonterminalId, (usize, usize)>,
    empty_productions: IdVec<NonterminalId, Vec<ProductionId>>,
    kernels: Lists,
    moves: Vec<Move>,
}

impl<'a> Builder<'a> {
    fn new(grammar: &'a Grammar) -> Self {
        let terminals = grammar.terminals.len();
        let (mut items, mut first_items) = (Vec::new(), IdVec::new());
        for (production, definition) in grammar.productions.enumerate() {
            first_items.push(items.len() as u32);
            for dot in 0..=definition.rhs.len() {
                let next = match definition.rhs.get(dot) {
                    Some(Symbol::Terminal(id)) => id.0,
                    Some(Symbol::Nonterminal(id)) => terminals as u32 + id.0,
                    None => NONE,
                };
                items.push((Item { production, dot: dot as u32 }, next));
            }
        }

        let symbols = terminals + grammar.nonterminals.len();
        let (mut openings, mut openings_of, mut empty_productions) = (Vec::new(), IdVec::new(), IdVec::new());
        let mut latest_opening = vec![None; symbols];
        for nonterminal in grammar.nonterminals.iter() {
            let (start, mut empty) = (openings.len(), Vec::new());
            for &production in &nonterminal.productions {
                let item = first_items[production];
                let symbol = items[item as usize].1;
                if symbol == NONE {
                    empty.push(production);
                    continue;
                }
                let opening = latest_opening[symbol as usize].filter(|&known| known >= start).unwrap_or_else(|| {
                    openings.push(Opening { symbol, items: Vec::new(), target: NONE });
                    openings.len() - 1
                });
                latest_opening[symbol as usize] = Some(opening);
                openings[opening].items.push(item + 1);
            }
            openings_of.push((start, openings.len()));
            empty_productions.push(empty);
        }
        let moves = vec![Move { opening: NONE, items: Vec::new(), target: NONE }; symbols];
        Self { grammar, items, first_items, openings, openings_of, empty_productions, kernels: Lists::new(), moves }
    }

    fn state(&mut self, id: KernelId, kernel: &[u32]) -> State {
        let mut symbols = BitSet::new(self.moves.len());
        let (order, mut complete) = self.close(kernel, &mut symbols);
        let terminals = self.grammar.terminals.len() as u32;
        let shift_count = self.find_targets(&order);
        let mut shifts = Vec::with_capacity(shift_count);
        let mut gotos = Vec::with_capacity(order.len() - shift_count);
        let moves = self.moves.as_slice();
        for SymbolId(symbol) in symbols.iter() {
            let target = StateId(moves[symbol as usize].target);
            if symbol < terminals {
                shifts.push((TerminalId(symbol), target));
            } else {
                gotos.push((NonterminalId(symbol - terminals), target));
            }
        }
        complete.sort_unstable();
        let reductions = complete.iter().map(|&production| (production, self.grammar.terminal_set())).collect();
        State { kernel: id, shifts, gotos, reductions }
    }

    /// Fills `moves` and `symbols`. Returns those symbols as they first appear, and the complete productions.
    fn close(&mut self, kernel: &[u32], symbols: &mut BitSet<SymbolId>) -> (Vec<u32>, Vec<ProductionId>) {
        let (moves, openings) = (self.moves.as_mut_slice(), self.openings.as_slice());
        let (mut order, mut complete) = (Vec::new(), Vec::new());
        for &item in kernel {
            let (Item { production, .. }, symbol) = self.items[item as usize];
            if symbol == NONE {
                complete.push(production);
                continue;
            }
            if symbols.insert(SymbolId(symbol)) {
                order.push(symbol);
            }
            moves[symbol as usize].items.push(item + 1);
        }
        let (terminals, mut position) = (self.grammar.terminals.len() as u32, 0);
        while position < order.len() {
            let symbol = order.as_slice()[position];
            position += 1;
            if symbol < terminals {
                continue;
            }
            let nonterminal = NonterminalId(symbol - terminals);
            complete.extend_from_slice(&self.empty_productions[nonterminal]);
            let (mut index, end) = self.openings_of[nonterminal];
            while index < end {
                let opening = &openings[index];
                if symbols.insert(SymbolId(opening.symbol)) {
                    order.push(opening.symbol);
                    moves[opening.symbol as usize].opening = index as u32;
                } else {
                    moves[opening.symbol as usize].items.extend_from_slice(&opening.items);
                }
                index += 1;
            }
        }
        (order, complete)
    }

    /// Turns the items of each move into its target. Returns how many of the symbols are terminals.
    fn find_targets(&mut self, order: &[u32]) -> usize {
        let (moves, openings) = (self.moves.as_mut_slice(), self.openings.as_mut_slice());
        let (terminals, mut shift_count, mut position) = (self.grammar.terminals.len(), 0, 0);
        while position < order.len() {
            let symbol = order[position] as usize;
            position += 1;
            shift_count += (symbol < terminals) as usize;
            let Move { opening, items, target } = &mut moves[symbol];
            if items.is_empty() {
                let alone = &mut openings[*opening as usize];
                if alone.target == NONE {
                    alone.target = self.kernels.intern(&alone.items).0;
                }
                *target = alone.target;
            } else {
                if *opening != NONE {
                    items.extend_from_slice(&openings[*opening as usize].items);
                }
                items.sort_unstable();
                *target = self.kernels.intern(items).0;
                items.clear();
            }
            *opening = NONE;
        }
        shift_count
    }
}
