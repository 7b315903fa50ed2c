//! Rows as differences from a parent.
//!
//! Most long rows are nearly the same as others: all the states where an expression may start, say.
//! They are gathered round leaders, and a family's parent has the cells that most of it agrees on.

use std::cmp::Reverse;

use super::live::Live;
use crate::base::collections::ListInterner;

/// Shorter rows, in cells, gain nothing from a parent.
const MIN_CELLS: usize = 3;

/// A row leads a new family if it differs from every leader in more than this part of its cells.
const NEAR: usize = 4;

/// How many parents are remembered for one cell. It bounds the search for the nearest.
const WAYS: usize = 8;

/// Each state's row as two vectors. Vector 0 is empty.
pub(super) struct Families {
    pub(super) vectors: ListInterner,
    /// Where each state's row differs from its parent.
    pub(super) own: Vec<u32>,
    pub(super) parents: Vec<u32>,
}

impl Families {
    pub(super) fn new(live: &Live, with_parents: bool) -> Self {
        let lists = &live.rows.lists;
        let mut parent_of = vec![None; lists.len()];
        let mut parents = Vec::new();
        if with_parents {
            let mut is_listed = vec![false; lists.len()];
            let numbers = live.state_rows().map(|row| row.list as usize);
            let mut long: Vec<usize> = numbers
                .filter(|&list| {
                    lists.get(list).len() >= 2 * MIN_CELLS && !std::mem::replace(&mut is_listed[list], true)
                })
                .collect();
            long.sort_by_key(|&list| Reverse(lists.get(list).len()));
            let rows: Vec<&[u32]> = long.iter().map(|&list| lists.get(list)).collect();
            let mut chosen = gather(&rows, live);
            parents = agree(&rows, &chosen, live.terminals);
            chosen = choose(&rows, &parents, live);
            parents = agree(&rows, &chosen, live.terminals);
            for (&list, parent) in long.iter().zip(chosen) {
                parent_of[list] = parent;
            }
        }

        let mut families = Self { vectors: ListInterner::new(), own: Vec::new(), parents: Vec::new() };
        families.vectors.intern(&[]);
        let (mut known, mut splits) = (ListInterner::new(), Vec::new());
        let buffer = &mut vec![0; live.terminals * 2][..];
        for row in live.state_rows() {
            let (number, is_new) = known.intern(&[row.list, row.default.0]);
            if is_new {
                let list = lists.get(row.list as usize);
                let parent = parent_of[row.list as usize].map_or(&[][..], |parent: usize| &parents[parent]);
                let own = difference(list, parent, row.default.0, buffer);
                let (own, parent) = if own.len() < list.len() { (own, parent) } else { (list, &[][..]) };
                splits.push((families.vectors.intern(own).0, families.vectors.intern(parent).0));
            }
            families.own.push(splits[number as usize].0);
            families.parents.push(splits[number as usize].1);
        }
        families
    }
}

/// A family for each row: that of the nearest leader so far, or a new one.
fn gather(rows: &[&[u32]], live: &Live) -> Vec<Option<usize>> {
    let mut leaders = Index::new(live);
    let family = |row: &&[u32]| match leaders.nearest(row) {
        Some((family, distance)) if distance * NEAR <= row.len() / 2 => Some(family),
        _ => Some(leaders.add(row)),
    };
    rows.iter().map(family).collect::<Vec<_>>()
}

/// The nearest parent of each row, if one is nearer than no parent.
fn choose(rows: &[&[u32]], parents: &[Vec<u32>], live: &Live) -> Vec<Option<usize>> {
    let mut index = Index::new(live);
    for parent in parents {
        index.add(parent);
    }
    let nearest = |row: &&[u32]| index.nearest(row).filter(|near| near.1 < row.len() / 2).map(|near| near.0);
    rows.iter().map(nearest).collect::<Vec<_>>()
}

/// For each family, the cells that more than half of its rows have. A family of one has none.
fn agree(rows: &[&[u32]], families: &[Option<usize>], terminals: usize) -> Vec<Vec<u32>> {
    let mut members = vec![Vec::new(); families.iter().flatten().max().map_or(0, |last| last + 1)];
    for (&row, family) in rows.iter().zip(families) {
        if let Some(family) = family {
            members[*family].push(row);
        }
    }
    // By terminal: a cell, its lead (Boyer and Moore's majority vote), and the rows with any cell.
    let votes = &mut vec![(0, 0, 0); terminals][..];
    let parent = |members: &Vec<&[u32]>| {
        if members.len() < 2 {
            return Vec::new();
        }
        let mut seen = Vec::new();
        for row in members {
            let (mut index, len) = (0, row.len());
            while index < len {
                let vote = &mut votes[row[index] as usize];
                if vote.2 == 0 {
                    seen.push(row[index]);
                }
                if vote.1 == 0 {
                    vote.0 = row[index + 1];
                }
                vote.1 += if vote.0 == row[index + 1] { 1 } else { -1 };
                vote.2 += 1;
                index += 2;
            }
        }
        seen.sort_unstable();
        let mut parent = Vec::new();
        for terminal in seen {
            let (cell, _, present) = std::mem::take(&mut votes[terminal as usize]);
            if present * 2 > members.len() {
                parent.extend([terminal, cell]);
            }
        }
        parent
    };
    members.iter().map(parent).collect::<Vec<_>>()
}

/// The cells that turn `parent` into `row`, written to `buffer`.
fn difference<'a>(row: &[u32], parent: &[u32], default: u32, buffer: &'a mut [u32]) -> &'a [u32] {
    let (row_len, parent_len) = (row.len(), parent.len());
    let (mut own, mut other, mut len) = (0, 0, 0);
    while own < row_len || other < parent_len {
        let in_row = other == parent_len || own < row_len && row[own] <= parent[other];
        let terminal = if in_row { row[own] } else { parent[other] };
        let (mut wanted, mut inherited) = (default, default);
        if in_row {
            wanted = row[own + 1];
            own += 2;
        }
        if other < parent_len && parent[other] == terminal {
            inherited = parent[other + 1];
            other += 2;
        }
        if wanted != inherited {
            (buffer[len], buffer[len + 1]) = (terminal, wanted);
            len += 2;
        }
    }
    &buffer[..len]
}

/// Finds the parent that shares most with a row. Cells are hashed, so distances are estimates.
struct Index {
    /// For each hash: how many parents have had it, then the last [`WAYS`] of them.
    buckets: Vec<[u32; WAYS + 1]>,
    /// The number of cells of each parent.
    sizes: Vec<usize>,
    /// Zeros, between searches.
    shared: Vec<usize>,
}

impl Index {
    fn new(live: &Live) -> Self {
        let buckets = vec![[0; WAYS + 1]; (live.rows.cell_limit() + 16 * live.terminals).next_power_of_two()];
        Self { buckets, sizes: Vec::new(), shared: Vec::new() }
    }

    fn add(&mut self, parent: &[u32]) -> usize {
        let (buckets, number, mut index) = (&mut self.buckets[..], self.sizes.len(), 0);
        while index < parent.len() {
            let bucket = &mut buckets[hash(parent[index], parent[index + 1]) & (buckets.len() - 1)];
            bucket[1 + bucket[0] as usize % WAYS] = number as u32;
            bucket[0] += 1;
            index += 2;
        }
        self.sizes.push(parent.len() / 2);
        self.shared.push(0);
        number
    }

    /// A parent, and the number of cells that only one of the two has.
    fn nearest(&mut self, row: &[u32]) -> Option<(usize, usize)> {
        let (buckets, shared, mut candidates) = (&self.buckets[..], &mut self.shared[..], Vec::new());
        let (mut index, len, mask) = (0, row.len(), buckets.len() - 1);
        while index < len {
            let bucket = &buckets[hash(row[index], row[index + 1]) & mask];
            let mut way = if bucket[0] as usize > WAYS { WAYS } else { bucket[0] as usize };
            while way > 0 {
                let parent = bucket[way] as usize;
                if shared[parent] == 0 {
                    candidates.push(parent);
                }
                shared[parent] += 1;
                way -= 1;
            }
            index += 2;
        }
        let mut best = (0, usize::MAX);
        for parent in candidates {
            let distance = (len / 2 + self.sizes[parent]).saturating_sub(2 * shared[parent]);
            shared[parent] = 0;
            if distance < best.1 {
                best = (parent, distance);
            }
        }
        (best.1 != usize::MAX).then_some(best)
    }
}

#[inline(always)]
fn hash(terminal: u32, cell: u32) -> usize {
    (((terminal as u64) << 24 ^ cell as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 36) as usize
}
