//! Merging the states that no text tells apart (Hopcroft, 1971).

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
    let starts = dfa.starts.iter().map(|&start| number(start, &mut members)).collect::<Vec<_>>();
    let (mut next, mut done) = (Vec::new(), 0);
    while let Some(&member) = members.get(done) {
        for &target in dfa.row(member) {
            next.push(if target.0 == DEAD.0 { DEAD } else { number(target, &mut members) });
        }
        done += 1;
    }
    Dfa { classes: dfa.classes, next, matches: members.iter().map(|state| outcomes[state.index()]).collect(), starts }
}

/// The block of each state.
fn refine<T>(dfa: &Dfa<T>, outcomes: &[u32]) -> Vec<usize> {
    // Most steps lead to the dead state. Its block is the one that never has to split others.
    let mut sources = vec![Vec::new(); outcomes.len()];
    for (cell, target) in dfa.next.iter().enumerate() {
        if target.0 != DEAD.0 {
            sources[target.index()].push((cell / dfa.classes, cell % dfa.classes));
        }
    }
    let mut is_live: Vec<bool> = outcomes.iter().map(|&outcome| outcome != outcomes[DEAD.index()]).collect();
    let mut reached: Vec<usize> = (0..outcomes.len()).filter(|&state| is_live[state]).collect();
    while let Some(state) = reached.pop() {
        for &(source, _) in &sources[state] {
            if !std::mem::replace(&mut is_live[source], true) {
                reached.push(source);
            }
        }
    }

    let mut partition = Partition::by_key(outcomes.len(), |state| (is_live[state], outcomes[state]));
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
    states: Vec<usize>,
    index_of: Vec<usize>,
    block_of: Vec<usize>,
    blocks: Vec<Block>,
}

impl Partition {
    fn by_key(count: usize, key: impl Fn(usize) -> (bool, u32)) -> Self {
        let mut states: Vec<usize> = (0..count).collect();
        states.sort_by_key(|&state| key(state));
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

    /// Parts `states` from the rest of their blocks. The smaller part becomes a new block.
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
