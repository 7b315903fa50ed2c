//! What can lie under a state on the parser's stack.
//!
//! The search keeps a set of states for each place on the stack, so that it never has to guess one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

use super::Input;
use super::bars::{Bar, Bars};
use super::shortest::Shortest;
use crate::base::collections::{IdVec, id_type};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;
use crate::lr::table::Action;

id_type! {
    /// An interned set of states.
    SetId
}

/// An item that a tree can grow into.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub(super) item: Item,
    /// The states that have it.
    pub(super) holders: SetId,
    pub(super) bar: Bar,
}

pub(super) struct Stacks<'a> {
    pub(super) bars: Bars,
    input: &'a Input<'a>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// The cost of the cheapest way from a start state, and the state before on that way.
    ways: IdVec<StateId, Option<(u64, Option<StateId>)>>,
    sets: IdVec<SetId, Vec<StateId>>,
    set_ids: HashMap<Vec<StateId>, SetId>,
    below: HashMap<(SetId, Option<SetId>), SetId>,
    parents: HashMap<(SetId, NonterminalId), Rc<[Parent]>>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(input: &'a Input<'a>, shortest: &Shortest<'_>) -> Self {
        let table = input.table;
        let mut predecessors: IdVec<StateId, Vec<StateId>> = vec![Vec::new(); table.rows.len()].into();
        let mut ways: IdVec<StateId, Option<(u64, Option<StateId>)>> = vec![None; table.rows.len()].into();
        let mut queue = BinaryHeap::new();
        for &start in table.starts.iter() {
            ways[start] = Some((0, None));
            queue.push(Reverse((0u64, start)));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            // A state is entered on one symbol only, so the first way found to it is the cheapest.
            let mut reach = |symbol, to: StateId| {
                predecessors[to].push(state);
                if ways[to].is_none() {
                    let cost = cost.saturating_add(shortest.cost(symbol));
                    ways[to] = Some((cost, Some(state)));
                    queue.push(Reverse((cost, to)));
                }
            };
            for &(id, to) in &table.rows[state].shifts {
                reach(Symbol::Terminal(id), to);
            }
            for &(id, to) in &table.rows[state].gotos {
                reach(Symbol::Nonterminal(id), to);
            }
        }
        let (bars, set_ids, below, parents) = Default::default();
        Self { bars, input, predecessors, ways, sets: IdVec::new(), set_ids, below, parents }
    }

    /// `states` is sorted.
    pub(super) fn set(&mut self, states: Vec<StateId>) -> SetId {
        *self.set_ids.entry(states).or_insert_with_key(|states| self.sets.push(states.clone()))
    }

    /// The states that can lie right under one of `set`, and are in `within`.
    fn below(&mut self, set: SetId, within: Option<SetId>) -> SetId {
        if let Some(&known) = self.below.get(&(set, within)) {
            return known;
        }
        let mut states = Vec::new();
        if let Some(within) = within {
            let all = self.below(set, None);
            states
                .extend(self.sets[all].iter().copied().filter(|state| self.sets[within].binary_search(state).is_ok()));
        } else {
            for &state in &self.sets[set] {
                states.extend_from_slice(&self.predecessors[state]);
            }
            states.sort();
            states.dedup();
        }
        let id = self.set(states);
        self.below.insert((set, within), id);
        id
    }

    /// In `levels`, a set for each place from the top down, puts `set` at `depth` and makes what is
    /// under it agree, for at least `reach` more places. Says whether such a stack exists.
    pub(super) fn narrow(&mut self, levels: &mut Vec<SetId>, depth: usize, set: SetId, reach: usize) -> bool {
        levels[depth] = set;
        for place in depth + 1..levels.len().max(depth + reach + 1) {
            let below = self.below(levels[place - 1], levels.get(place).copied());
            if self.sets[below].is_empty() {
                return false;
            } else if place < levels.len() {
                levels[place] = below;
            } else {
                levels.push(below);
            }
        }
        true
    }

    pub(super) fn kernel(&self, state: StateId) -> &'a [Item] {
        let automaton = self.input.automaton;
        &automaton.kernels[automaton.states[state].kernel]
    }

    /// The state after `symbols`, unless precedence has removed one of the shifts.
    pub(super) fn walk(&self, state: StateId, symbols: &[Symbol]) -> Option<StateId> {
        let table = self.input.table;
        symbols.iter().try_fold(state, |state, &symbol| match symbol {
            Symbol::Nonterminal(id) => table.goto(state, id),
            Symbol::Terminal(id) => match table.action(state, id) {
                Action::Shift(next) => Some(next),
                _ => None,
            },
        })
    }

    /// The items of `state` with `symbol` after the dot, which the parser can complete.
    pub(super) fn items_before(&self, state: StateId, symbol: Symbol) -> Vec<Item> {
        let Some(next) = self.walk(state, &[symbol]) else { return Vec::new() };
        let rest = |item: &Item| &self.input.grammar.productions[item.production].rhs[item.dot as usize..];
        let items = self.kernel(next).iter().filter(|item| self.walk(next, rest(item)).is_some());
        items.map(|item| Item { dot: item.dot - 1, ..*item }).collect::<Vec<_>>()
    }

    /// What cannot follow the item's production, if it is completed from `state`.
    pub(super) fn bar(&mut self, state: StateId, item: Item) -> Bar {
        let end = self.walk(state, &self.input.grammar.productions[item.production].rhs[item.dot as usize..])?;
        self.bars.of(self.input, end, item.production)
    }

    /// The items that want `terminal` shifted, or accepted.
    pub(super) fn shifting_items(&self, state: StateId, terminal: TerminalId) -> Vec<Item> {
        let mut items = self.items_before(state, Symbol::Terminal(terminal));
        if terminal == TerminalId::END {
            let accepts = |item: &&Item| item.dot == 1 && self.input.grammar.is_start(item.production);
            items.extend(self.kernel(state).iter().filter(accepts).copied());
        }
        items
    }

    /// The items with `child` after the dot in some state of `set`.
    pub(super) fn parents(&mut self, set: SetId, child: NonterminalId) -> Rc<[Parent]> {
        if let Some(known) = self.parents.get(&(set, child)) {
            return known.clone();
        }
        let mut by_target = BTreeMap::<StateId, Vec<StateId>>::new();
        for &state in &self.sets[set] {
            if let Some(target) = self.input.table.goto(state, child) {
                by_target.entry(target).or_default().push(state);
            }
        }
        let mut holders = BTreeMap::<Item, Vec<StateId>>::new();
        for states in by_target.into_values() {
            for item in self.items_before(states[0], Symbol::Nonterminal(child)) {
                holders.entry(item).or_default().extend_from_slice(&states);
            }
        }
        let intern = |(item, mut states): (Item, Vec<StateId>)| {
            states.sort();
            Parent { item, bar: self.bar(states[0], item), holders: self.set(states) }
        };
        let parents: Rc<[_]> = holders.into_iter().map(intern).collect();
        self.parents.insert((set, child), parents.clone());
        parents
    }

    /// The `count` shortest whole stacks that agree with `levels`, each from the top down.
    pub(super) fn choose(&self, levels: &[SetId], count: usize) -> Vec<Vec<StateId>> {
        let Some((&deepest, upper)) = levels.split_last() else { return Vec::new() };
        let mut bases = self.sets[deepest].clone();
        bases.sort_by_key(|&state| self.ways[state]);
        let stack = |&base: &StateId| {
            let mut stack = vec![base];
            for &set in upper.iter().rev() {
                let under = stack[stack.len() - 1];
                stack.push(*self.sets[set].iter().find(|&&state| self.predecessors[state].contains(&under))?);
            }
            stack.reverse();
            stack.extend(std::iter::successors(Some(base), |&state| self.ways[state]?.1).skip(1));
            Some(stack)
        };
        bases.iter().take(count).filter_map(stack).collect::<Vec<_>>()
    }
}
