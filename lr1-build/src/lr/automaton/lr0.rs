//! The LR(0) collection, which every method starts from.
//!
//! Symbols and items are plain numbers here. Nonterminals come before terminals, and the items of a
//! production are consecutive, so that adding one moves the dot.

use super::budget::Budget;
use super::{Automaton, Item, KernelId, State, StateId};
use crate::base::collections::{IdVec, Lists};
use crate::base::diagnostics::Problem;
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

const NONE: u32 = u32::MAX;

/// State `n` has kernel `n`, and every lookahead set is empty. States are numbered breadth first,
/// gotos before shifts, as in textbooks.
pub(super) fn build(grammar: &Grammar, budget: &mut Budget) -> Result<Automaton, Problem> {
    let mut builder = Builder::new(grammar);
    let first_items = grammar.entries.iter().map(|entry| builder.first_items[entry.production]);
    let starts = first_items.map(|item| StateId(builder.kernels.intern(&[item]).0)).collect();
    let mut automaton = Automaton { kernels: IdVec::new(), states: IdVec::new(), starts };
    while automaton.states.len() < builder.kernels.len() {
        let kernel = builder.kernels.get(automaton.states.len()).to_vec();
        let id = automaton.kernels.push(kernel.iter().map(|&item| builder.items[item as usize].0).collect::<Vec<_>>());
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
        let nonterminals = grammar.nonterminals.len();
        let (mut items, mut first_items) = (Vec::new(), IdVec::new());
        for (production, definition) in grammar.productions.enumerate() {
            first_items.push(items.len() as u32);
            for dot in 0..=definition.rhs.len() {
                let next = match definition.rhs.get(dot) {
                    Some(Symbol::Terminal(id)) => nonterminals as u32 + id.0,
                    Some(Symbol::Nonterminal(id)) => id.0,
                    None => NONE,
                };
                items.push((Item { production, dot: dot as u32 }, next));
            }
        }

        let symbols = nonterminals + grammar.terminals.len();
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
        let moves = vec![Move { opening: NONE, items: Vec::new() }; symbols];
        Self { grammar, items, first_items, openings, openings_of, empty_productions, kernels: Lists::new(), moves }
    }

    fn state(&mut self, id: KernelId, kernel: &[u32]) -> State {
        let symbols = &mut vec![0; self.moves.len().div_ceil(64)][..];
        let (goto_count, mut complete) = self.close(kernel, symbols);
        complete.sort();
        let reductions =
            complete.iter().map(|&production| (production, self.grammar.terminal_set())).collect::<Vec<_>>();
        let (mut shifts, mut gotos) = (Vec::new(), Vec::with_capacity(goto_count));
        let (nonterminals, mut word) = (self.grammar.nonterminals.len() as u32, 0);
        while word < symbols.len() {
            while symbols[word] != 0 {
                let symbol = word as u32 * 64 + symbols[word].trailing_zeros();
                symbols[word] &= symbols[word] - 1;
                let target = self.take_move(symbol);
                if symbol < nonterminals {
                    gotos.push((NonterminalId(symbol), target));
                } else {
                    shifts.push((TerminalId(symbol - nonterminals), target));
                }
            }
            word += 1;
        }
        shifts.shrink_to_fit();
        State { kernel: id, shifts, gotos, reductions }
    }

    /// Fills `moves`, and sets a bit of `symbols` for each. Returns the number of gotos, and the complete productions.
    fn close(&mut self, kernel: &[u32], symbols: &mut [u64]) -> (usize, Vec<ProductionId>) {
        let (moves, openings) = (self.moves.as_mut_slice(), self.openings.as_slice());
        let nonterminals = self.grammar.nonterminals.len() as u32;
        let (mut pending, mut complete, mut goto_count) = (Vec::new(), Vec::new(), 0);
        for &item in kernel {
            let (Item { production, .. }, symbol) = self.items[item as usize];
            if symbol == NONE {
                complete.push(production);
                continue;
            }
            if set_bit(symbols, symbol) && symbol < nonterminals {
                pending.push(NonterminalId(symbol));
            }
            moves[symbol as usize].items.push(item + 1);
        }
        while let Some(nonterminal) = pending.pop() {
            goto_count += 1;
            complete.extend_from_slice(&self.empty_productions[nonterminal]);
            let (mut index, end) = self.openings_of[nonterminal];
            while index < end {
                let symbol = openings[index].symbol;
                if set_bit(symbols, symbol) {
                    moves[symbol as usize].opening = index as u32;
                    if symbol < nonterminals {
                        pending.push(NonterminalId(symbol));
                    }
                } else {
                    moves[symbol as usize].items.extend_from_slice(&openings[index].items);
                }
                index += 1;
            }
        }
        (goto_count, complete)
    }

    /// Clears the move on `symbol`, and returns the state whose kernel its items are.
    #[inline(always)]
    fn take_move(&mut self, symbol: u32) -> StateId {
        let Move { opening, items } = &mut self.moves.as_mut_slice()[symbol as usize];
        let first = *opening;
        *opening = NONE;
        if first != NONE {
            let first = &mut self.openings.as_mut_slice()[first as usize];
            if items.is_empty() {
                if first.target == NONE {
                    first.target = self.kernels.intern(&first.items).0;
                }
                return StateId(first.target);
            }
            items.extend_from_slice(&first.items);
        }
        items.sort_unstable();
        let target = self.kernels.intern(items).0;
        items.clear();
        StateId(target)
    }
}

/// Returns whether the bit was clear.
#[inline(always)]
fn set_bit(words: &mut [u64], index: u32) -> bool {
    let (word, bit) = (&mut words[index as usize / 64], 1 << (index % 64));
    let was_clear = *word & bit == 0;
    *word |= bit;
    was_clear
}
