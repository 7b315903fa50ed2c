//! Classes of units that no pattern tells apart.

use super::nfa::{Nfa, SetId, UnitSet};
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limit;
use crate::grammar::lexicon::Lexicon;

const FIRST_SURROGATE: u32 = 0xd800;
const AFTER_SURROGATES: u32 = 0xe000;

/// No class has both ASCII and other units, and those of ASCII come first.
pub(super) struct Alphabet {
    /// Whether the units are bytes.
    pub(super) bytes: bool,
    /// The number of classes.
    pub(super) len: usize,
    /// The first unit of each interval, rising from 0, and its class.
    pub(super) intervals: Vec<(u32, usize)>,
    /// The classes that make up each set.
    pub(super) members: IdVec<SetId, Vec<usize>>,
}

impl Alphabet {
    pub(super) fn new(nfa: &Nfa, lexicon: &Lexicon) -> Result<Self, Problem> {
        let (sets, bytes) = (&nfa.sets, lexicon.byte_input);
        // Surrogates never occur. They go with the character after them, so that they make no class.
        let edge = |unit: u32| if unit == AFTER_SURROGATES { FIRST_SURROGATE } else { unit };
        let limit = if bytes { 0x100 } else { u32::from(char::MAX) + 1 };
        let mut edges = vec![0, 0x80, limit];
        edges.extend(sets.iter().flatten().flat_map(|&(first, last)| [edge(first), edge(last + 1)]));
        edges.sort();
        edges.dedup();
        let intervals_of = |set: &UnitSet| {
            let index = |unit| edges.partition_point(|&start| start < edge(unit));
            set.iter().flat_map(|&(first, last)| index(first)..index(last + 1)).collect::<Vec<_>>()
        };
        let (mut covered, mut pieces) = (Vec::new(), 0);
        for (id, set) in sets.enumerate() {
            let intervals = intervals_of(set);
            pieces += intervals.len();
            Limit::CLASS_PIECES.check(pieces, lexicon.lexemes[nfa.first_users[id]].pattern.at)?;
            covered.push(intervals);
        }

        let mut classes: Vec<usize> =
            edges[..edges.len() - 1].iter().map(|&start| usize::from(start >= 0x80)).collect();
        // For each class, the last set that split it and the part that is in that set.
        let mut splits = vec![(usize::MAX, 0); 2];
        for (set, intervals) in covered.iter().enumerate() {
            for &interval in intervals {
                let class = classes[interval];
                if splits[class].0 != set {
                    splits[class] = (set, splits.len());
                    splits.push((usize::MAX, 0));
                }
                classes[interval] = splits[class].1;
            }
        }
        let (mut numbers, mut len) = (vec![None; splits.len()], 0);
        for class in &mut classes {
            *class = *numbers[*class].get_or_insert_with(|| {
                len += 1;
                len - 1
            });
        }
        let members = covered.iter().map(|intervals| distinct(intervals.iter().map(|&interval| classes[interval])));
        Ok(Self {
            bytes,
            len,
            members: members.collect(),
            intervals: edges.into_iter().zip(classes).collect::<Vec<_>>(),
        })
    }

    pub(super) fn class(&self, unit: u32) -> usize {
        self.intervals[self.intervals.partition_point(|&(start, _)| start <= unit) - 1].1
    }

    /// The unit as input.
    pub(super) fn spell(&self, unit: u32) -> Vec<u8> {
        if self.bytes { vec![unit as u8] } else { char::from_u32(unit).unwrap_or('\u{e000}').to_string().into_bytes() }
    }

    /// Each class with its most readable unit, the most readable first.
    pub(super) fn representatives(&self) -> Vec<(usize, u32)> {
        let ascii = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain(" \n\t\r".chars());
        let is_letter = |&unit: &u32| !self.bytes && char::from_u32(unit).is_some_and(char::is_alphanumeric);
        let starts = self.intervals.iter().map(|&(start, class)| (class, start));
        let mut seen = vec![false; self.len];
        ascii
            .map(|c| (self.class(c.into()), c.into()))
            .chain(starts.clone().filter(|(_, unit)| is_letter(unit)))
            .chain(starts)
            .filter(|&(class, _)| !std::mem::replace(&mut seen[class], true))
            .collect::<Vec<_>>()
    }
}
