//! What can lie under a state on the parser's stack.
//!
//! The search keeps a set of states for each place on the stack, so that it never has to guess one.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};
use std::rc::Rc;

use super::Input;
use super::excluded::{Excluded, ExcludedSets};
use super::shortest::Shortest;
use crate::base::collections::{FastMap, IdVec, id_type};
use crate::grammar::{NonterminalId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::items::Item;
use crate::lr::table::Action;

id_type! {
    /// An interned set of states.
    StateSetId
}

/// An item that a tree can grow into.
#[derive(Clone, Copy)]
pub(super) struct Parent {
    pub(super) item: Item,
    /// The states that contain the item.
    pub(super) states: StateSetId,
    /// The terminals that cannot follow the item's production.
    pub(super) excluded: Excluded,
}

/// The transitions of the table, followed backward, with the results remembered.
pub(super) struct Stacks<'a> {
    pub(super) excluded_sets: ExcludedSets,
    input: &'a Input<'a>,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each state, the cost of the cheapest path from a start state, and the state before it on that path.
    shortest_paths: IdVec<StateId, Option<(u64, Option<StateId>)>>,
    sets: IdVec<StateSetId, Vec<StateId>>,
    set_ids: FastMap<Vec<StateId>, StateSetId>,
    below: FastMap<(StateSetId, Option<StateSetId>), StateSetId>,
    parents: FastMap<(StateSetId, NonterminalId), Rc<[Parent]>>,
}

impl<'a> Stacks<'a> {
    pub(super) fn new(input: &'a Input<'a>, shortest: &Shortest<'_>) -> Self {
        let table = input.table;
        let mut predecessors: IdVec<StateId, Vec<StateId>> = vec![Vec::new(); table.rows.len()].into();
        let mut shortest_paths: IdVec<StateId, Option<(u64, Option<StateId>)>> = vec![None; table.rows.len()].into();
        let mut queue = BinaryHeap::new();
        for &start in table.starts.iter() {
            shortest_paths[start] = Some((0, None));
            queue.push(Reverse((0u64, start)));
        }
        while let Some(Reverse((cost, state))) = queue.pop() {
            // A state is entered on one symbol only, so the first path found to it is the cheapest.
            let mut reach = |symbol, to: StateId| {
                predecessors[to].push(state);
                if shortest_paths[to].is_none() {
                    let cost = cost.saturating_add(shortest.cost(symbol));
                    shortest_paths[to] = Some((cost, Some(state)));
                    queue.push(Reverse((cost, to)));
                }
            };
            for &(id, to) in &*table.rows[state].shifts {
                reach(Symbol::Terminal(id), to);
            }
            for &(id, to) in &table.rows[state].gotos {
                reach(Symbol::Nonterminal(id), to);
            }
        }
        let (excluded_sets, set_ids, below, parents) = Default::default();
        Self { excluded_sets, input, predecessors, shortest_paths, sets: IdVec::new(), set_ids, below, parents }
    }

    /// Interns `states`, which must be sorted.
    pub(super) fn set(&mut self, states: Vec<StateId>) -> StateSetId {
        *self.set_ids.entry(states).or_insert_with_key(|states| self.sets.push(states.clone()))
    }

    /// The states that can lie right under one of `set`, and are in `within`.
    fn below(&mut self, set: StateSetId, within: Option<StateSetId>) -> StateSetId {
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

    /// `levels` has a set of states for each level of the stack, from the top down. This puts `set` at `depth`, and
    /// narrows the levels under it to the states that can lead there, adding levels until there are `reach` under it.
    /// Returns whether such a stack exists.
    pub(super) fn narrow(&mut self, levels: &mut Vec<StateSetId>, depth: usize, set: StateSetId, reach: usize) -> bool {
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
        let items = self.input.automaton.kernel_of(next).iter().filter(|item| self.walk(next, rest(item)).is_some());
        items.map(|item| Item { dot: item.dot - 1, ..*item }).collect()
    }

    /// The terminals that cannot follow the item's production, if the parser completes it from `state`.
    pub(super) fn excluded_after(&mut self, state: StateId, item: Item) -> Excluded {
        let end = self.walk(state, &self.input.grammar.productions[item.production].rhs[item.dot as usize..])?;
        self.excluded_sets.of(self.input, end, item.production)
    }

    /// The items that call for shifting `terminal`, or for accepting on it.
    pub(super) fn shifting_items(&self, state: StateId, terminal: TerminalId) -> Vec<Item> {
        let mut items = self.items_before(state, Symbol::Terminal(terminal));
        if terminal == TerminalId::END {
            let accepts = |item: &&Item| item.dot == 1 && self.input.grammar.is_start(item.production);
            items.extend(self.input.automaton.kernel_of(state).iter().filter(accepts).copied());
        }
        items
    }

    /// The items with `child` after the dot in some state of `set`.
    pub(super) fn parents(&mut self, set: StateSetId, child: NonterminalId) -> Rc<[Parent]> {
        if let Some(known) = self.parents.get(&(set, child)) {
            return known.clone();
        }
        let mut by_target = BTreeMap::<StateId, Vec<StateId>>::new();
        for &state in &self.sets[set] {
            if let Some(target) = self.input.table.goto(state, child) {
                by_target.entry(target).or_default().push(state);
            }
        }
        let mut states_with_item = BTreeMap::<Item, Vec<StateId>>::new();
        for states in by_target.into_values() {
            for item in self.items_before(states[0], Symbol::Nonterminal(child)) {
                states_with_item.entry(item).or_default().extend_from_slice(&states);
            }
        }
        let intern = |(item, mut states): (Item, Vec<StateId>)| {
            states.sort();
            Parent { item, excluded: self.excluded_after(states[0], item), states: self.set(states) }
        };
        let parents: Rc<[_]> = states_with_item.into_iter().map(intern).collect();
        self.parents.insert((set, child), parents.clone());
        parents
    }

    /// The `count` shortest whole stacks that agree with `levels`, each from the top down.
    pub(super) fn choose(&self, levels: &[StateSetId], count: usize) -> Vec<Vec<StateId>> {
        let Some((&deepest, upper)) = levels.split_last() else { return Vec::new() };
        let mut bases = self.sets[deepest].clone();
        bases.sort_by_key(|&state| self.shortest_paths[state]);
        let stack = |&base: &StateId| {
            let mut stack = vec![base];
            for &set in upper.iter().rev() {
                let under = stack[stack.len() - 1];
                stack.push(*self.sets[set].iter().find(|&&state| self.predecessors[state].contains(&under))?);
            }
            stack.reverse();
            stack.extend(std::iter::successors(Some(base), |&state| self.shortest_paths[state]?.1).skip(1));
            Some(stack)
        };
        bases.iter().take(count).filter_map(stack).collect()
    }
}
