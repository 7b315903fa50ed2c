//! Storing each row of the Action table as its differences from a *parent* row.
//!
//! Most long rows are nearly the same as others, such as those of all the states in which an expression may start.
//! What they share is stored once, in a parent that is no state's row:
//!
//! ```text
//!            "("   NUM   "-"   ")"   "]"        stored
//! state 1    s4    s5    s6    s7               ")" s7
//! state 2    s4    s5    s6          s8         "]" s8
//! parent     s4    s5    s6                     "(" s4, NUM s5, "-" s6
//! ```
//!
//! Parents are found by clustering. [`first_clusters`] groups similar rows, and [`majority_rows`] makes a parent for
//! each cluster. Then [`nearest_parents`] lets each row choose again, and the parents are made once more.

use std::cmp::Reverse;

use super::nearest::RowIndex;
use super::reachable::Reachable;
use super::rows::Cell;
use super::vector::{Entry, VectorId, Vectors, WithDefault, for_each_pair};
use crate::base::collections::{FastMap, IdVec};

/// A row with fewer entries than this gains nothing from a parent.
const MIN_ENTRIES: usize = 3;

/// A row joins a cluster if it has at least this many entries for each difference from the cluster's first row.
const ENTRIES_PER_DIFFERENCE: usize = 4;

/// One state's row as two vectors. A lookup tries `own`, then `parent`, and then takes the state's default.
#[derive(Clone, Copy)]
pub(super) struct SplitRow {
    pub(super) own: VectorId,
    pub(super) parent: VectorId,
}

pub(super) struct SplitRows {
    pub(super) vectors: Vectors,
    /// The row of each packed state.
    pub(super) states: Vec<SplitRow>,
}

impl SplitRows {
    /// Without `with_parents`, every parent is empty.
    pub(super) fn new(reachable: &Reachable, with_parents: bool) -> Self {
        let parents = with_parents.then(|| Parents::new(reachable));
        let (mut vectors, mut known) = (Vectors::new(), FastMap::default());
        let states = reachable.state_rows().map(|row| {
            *known.entry((row.actions, row.default)).or_insert_with(|| {
                let whole = reachable.rows.vectors.get(row.actions);
                let parent = parents.as_ref().map_or(&[][..], |parents| parents.of(row.actions));
                let own = difference(whole, parent, row.default);
                let (own, parent) = if own.len() < whole.len() { (&own[..], parent) } else { (whole, &[][..]) };
                SplitRow { own: vectors.intern(own), parent: vectors.intern(parent) }
            })
        });
        Self { states: states.collect(), vectors }
    }
}

struct Parents {
    /// The parent of each cluster.
    rows: Vec<Vec<Entry>>,
    cluster_of: IdVec<VectorId, Option<usize>>,
}

impl Parents {
    fn new(reachable: &Reachable) -> Self {
        let vectors = &reachable.rows.vectors;
        let mut is_seen: IdVec<VectorId, bool> = vec![false; vectors.len()].into();
        let mut long: Vec<VectorId> = reachable.state_rows().map(|row| row.actions).collect();
        long.retain(|&id| vectors.get(id).len() >= MIN_ENTRIES && !std::mem::replace(&mut is_seen[id], true));
        long.sort_by_cached_key(|&id| Reverse(vectors.get(id).len()));
        let rows: Vec<&[Entry]> = long.iter().map(|&id| vectors.get(id)).collect();

        let first_parents = majority_rows(&rows, &first_clusters(&rows, reachable), reachable.terminals);
        let clusters = nearest_parents(&rows, &first_parents, reachable);
        let mut cluster_of: IdVec<VectorId, _> = vec![None; vectors.len()].into();
        for (&id, &cluster) in long.iter().zip(&clusters) {
            cluster_of[id] = cluster;
        }
        Self { rows: majority_rows(&rows, &clusters, reachable.terminals), cluster_of }
    }

    /// The parent of `row`, which is empty if it has none.
    fn of(&self, row: VectorId) -> &[Entry] {
        self.cluster_of[row].map_or(&[], |cluster| &self.rows[cluster])
    }
}

/// Puts each row in the cluster whose first row is nearest, or in a new cluster if none is near enough.
fn first_clusters(rows: &[&[Entry]], reachable: &Reachable) -> Vec<Option<usize>> {
    let mut first_rows = RowIndex::new(reachable);
    let cluster = |row: &&[Entry]| match first_rows.nearest(row) {
        Some(nearest) if nearest.distance * ENTRIES_PER_DIFFERENCE <= row.len() => Some(nearest.number),
        _ => Some(first_rows.add(row)),
    };
    rows.iter().map(cluster).collect()
}

/// Puts each row in the cluster whose parent is nearest, or in none if that parent would save nothing.
fn nearest_parents(rows: &[&[Entry]], parents: &[Vec<Entry>], reachable: &Reachable) -> Vec<Option<usize>> {
    let mut index = RowIndex::new(reachable);
    for parent in parents {
        index.add(parent);
    }
    let cluster = |row: &&[Entry]| {
        index.nearest(row).filter(|nearest| nearest.distance < row.len()).map(|nearest| nearest.number)
    };
    rows.iter().map(cluster).collect()
}

/// The parent of each cluster. A cluster of one row has an empty parent.
fn majority_rows(rows: &[&[Entry]], clusters: &[Option<usize>], terminals: usize) -> Vec<Vec<Entry>> {
    let mut members = vec![Vec::new(); clusters.iter().flatten().max().map_or(0, |last| last + 1)];
    for (&row, &cluster) in rows.iter().zip(clusters) {
        if let Some(cluster) = cluster {
            members[cluster].push(row);
        }
    }
    let mut votes = vec![Vote::NONE; terminals];
    members.iter().map(|rows| if rows.len() < 2 { Vec::new() } else { majority_row(rows, &mut votes) }).collect()
}

/// Boyer and Moore's majority vote on the cell of one terminal.
#[derive(Clone, Copy)]
struct Vote {
    candidate: Cell,
    lead: u32,
    /// The number of rows that have any entry for the terminal.
    voters: usize,
}

impl Vote {
    const NONE: Self = Self { candidate: Cell::ERROR, lead: 0, voters: 0 };
}

/// The row that has each terminal that most of `rows` have, with the cell that wins their vote.
/// `votes` holds [`Vote::NONE`] for each terminal, before and after.
fn majority_row(rows: &[&[Entry]], votes: &mut [Vote]) -> Vec<Entry> {
    let mut terminals = Vec::new();
    for &row in rows {
        for entry in row {
            let vote = &mut votes[entry.index as usize];
            if vote.voters == 0 {
                terminals.push(entry.index);
            }
            if vote.lead == 0 {
                vote.candidate = entry.cell;
            }
            vote.lead = if vote.candidate == entry.cell { vote.lead + 1 } else { vote.lead - 1 };
            vote.voters += 1;
        }
    }
    terminals.sort_unstable();
    let winner = |index: u32| {
        let vote = std::mem::replace(&mut votes[index as usize], Vote::NONE);
        (vote.voters * 2 > rows.len()).then_some(Entry { index, cell: vote.candidate })
    };
    terminals.into_iter().filter_map(winner).collect()
}

/// The entries that turn `parent` into `row`. Where only the parent has an entry, they restore the default.
fn difference(row: &[Entry], parent: &[Entry], default: Cell) -> Vec<Entry> {
    let mut own = Vec::new();
    let (row, parent) = (WithDefault { entries: row, default }, WithDefault { entries: parent, default });
    for_each_pair(row, parent, |index, cell, inherited| {
        if cell != inherited {
            own.push(Entry { index, cell });
        }
    });
    own
}
