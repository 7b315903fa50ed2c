//! Merges the states that no text tells apart (Hopcroft, 1971).
//!
//! The states begin in one *block* for each outcome. A block is split whenever some of its states have a transition on
//! one class into another block, the *splitter*, and the others do not. The blocks that remain are the new states.

use super::dfa::{DEAD, Dfa, StateId};
use crate::base::collections::Id;

/// The smallest automaton with the same outcomes. Its states are numbered breadth first from the starts.
pub(super) fn minimize<T>(dfa: &Dfa<T>, outcomes: &[u32]) -> Dfa<u32> {
    let block_of = refine(dfa, outcomes);
    let mut numbers = vec![None; outcomes.len()];
    let mut members = Vec::new();
    let mut number = |state: StateId, members: &mut Vec<StateId>| {
        *numbers[block_of[state.index()]].get_or_insert_with(|| {
            members.push(state);
            StateId::new(members.len() - 1)
        })
    };
    number(DEAD, &mut members);
    let starts = dfa.starts.iter().map(|&start| number(start, &mut members)).collect();
    let (mut next, mut done) = (Vec::new(), 0);
    while let Some(&member) = members.get(done) {
        for &target in dfa.row(member) {
            next.push(if target == DEAD { DEAD } else { number(target, &mut members) });
        }
        done += 1;
    }
    Dfa { classes: dfa.classes, next, matches: members.iter().map(|state| outcomes[state.index()]).collect(), starts }
}

/// Splits blocks until none can be split, and returns the block of each state.
fn refine<T>(dfa: &Dfa<T>, outcomes: &[u32]) -> Vec<usize> {
    // Most transitions lead to the dead state, and they are left out. That is sound because the algorithm may omit one
    // of the first blocks from its splitters. Block 0 is that one: it has every state from which nothing can match.
    let mut sources = vec![Vec::new(); outcomes.len()];
    for (cell, target) in dfa.next.iter().enumerate() {
        if *target != DEAD {
            sources[target.index()].push((cell / dfa.classes, cell % dfa.classes));
        }
    }
    let mut can_match: Vec<bool> = outcomes.iter().map(|&outcome| outcome != outcomes[DEAD.index()]).collect();
    let mut reached: Vec<usize> = (0..outcomes.len()).filter(|&state| can_match[state]).collect();
    while let Some(state) = reached.pop() {
        for &(source, _) in &sources[state] {
            if !std::mem::replace(&mut can_match[source], true) {
                reached.push(source);
            }
        }
    }

    let mut partition = Partition::by_key(outcomes.len(), |state| (can_match[state], outcomes[state]));
    let mut splitters: Vec<usize> = (1..partition.blocks.len()).collect();
    let mut by_class = vec![Vec::new(); dfa.classes];
    while let Some(splitter) = splitters.pop() {
        let Block { start, end, .. } = partition.blocks[splitter];
        for &state in &partition.states[start..end] {
            for &(source, class) in &sources[state] {
                by_class[class].push(source);
            }
        }
        for states in by_class.iter_mut().filter(|states| !states.is_empty()) {
            let before = partition.blocks.len();
            partition.split(states);
            splitters.extend(before..partition.blocks.len());
            states.clear();
        }
    }
    partition.block_of
}

/// A range of `Partition::states`, of which the first `marked` are about to be split off.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    end: usize,
    marked: usize,
}

struct Partition {
    /// All the states, with those of each block adjacent.
    states: Vec<usize>,
    /// The place of each state in `states`.
    index_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn by_key(count: usize, key: impl Fn(usize) -> (bool, u32)) -> Self {
        let mut states: Vec<usize> = (0..count).collect();
        states.sort_by_cached_key(|&state| key(state));
        let (mut index_of, mut block_of, mut blocks, mut start) = (vec![0; count], vec![0; count], Vec::new(), 0);
        for group in states.chunk_by(|&a, &b| key(a) == key(b)) {
            for (offset, &state) in group.iter().enumerate() {
                (index_of[state], block_of[state]) = (start + offset, blocks.len());
            }
            blocks.push(Block { start, end: start + group.len(), marked: 0 });
            start += group.len();
        }
        Self { states, index_of, block_of, blocks }
    }

    /// Separates `states` from the rest of their blocks. The smaller part becomes a new block.
    fn split(&mut self, states: &[usize]) {
        for &state in states {
            let block = &mut self.blocks[self.block_of[state]];
            let (from, to) = (self.index_of[state], block.start + block.marked);
            block.marked += 1;
            let other = self.states[to];
            (self.states[from], self.index_of[other]) = (other, from);
            (self.states[to], self.index_of[state]) = (state, to);
        }
        for &state in states {
            let block = &mut self.blocks[self.block_of[state]];
            let (start, middle, end) = (block.start, block.start + block.marked, block.end);
            block.marked = 0;
            if middle == start || middle == end {
                continue;
            }
            let new = if middle - start <= end - middle {
                block.start = middle;
                Block { start, end: middle, marked: 0 }
            } else {
                block.end = middle;
                Block { start: middle, end, marked: 0 }
            };
            for &moved in &self.states[new.start..new.end] {
                self.block_of[moved] = self.blocks.len();
            }
            self.blocks.push(new);
        }
    }
}
