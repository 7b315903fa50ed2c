//! Groups the units (characters or bytes) that no pattern tells apart into *classes*.
//!
//! The automaton then has a transition for each class, not for each character. With the patterns `[a-z]+` and `"if"`,
//! the classes are `f`, `i`, the other small letters, the rest of ASCII, and everything beyond ASCII.

use super::nfa::{Nfa, SetId, UnitSet};
use crate::base::collections::{IdVec, distinct};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limit;
use crate::grammar::lexicon::Lexicon;

const FIRST_SURROGATE: u32 = 0xd800;
const AFTER_SURROGATES: u32 = 0xe000;

/// The classes. No class has both ASCII and other units, and the classes of ASCII come first.
pub(super) struct Alphabet {
    /// Whether the units are bytes.
    pub(super) bytes: bool,
    /// The number of classes.
    pub(super) len: usize,
    /// The intervals, in rising order. Together they cover every unit.
    pub(super) intervals: Vec<Interval>,
    /// The classes that make up each set.
    pub(super) members: IdVec<SetId, Vec<usize>>,
}

/// The units from `start` up to the start of the next interval, which are all in one class.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub(super) start: u32,
    pub(super) class: usize,
}

/// The unit that stands for its class in example texts.
#[derive(Clone, Copy)]
pub(super) struct Representative {
    pub(super) class: usize,
    pub(super) unit: u32,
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
            set.iter().flat_map(|&(first, last)| index(first)..index(last + 1)).collect()
        };
        let (mut covered, mut pieces) = (Vec::new(), 0);
        for (id, set) in sets.enumerate() {
            let intervals: Vec<usize> = intervals_of(set);
            pieces += intervals.len();
            Limit::CLASS_PIECES.check(pieces, lexicon.lexemes[nfa.first_users[id]].pattern.at)?;
            covered.push(intervals);
        }

        let (classes, len) = classify(&edges[..edges.len() - 1], &covered);
        let members = covered.iter().map(|intervals| distinct(intervals.iter().map(|&interval| classes[interval])));
        Ok(Self {
            bytes,
            len,
            members: members.collect(),
            intervals: edges.into_iter().zip(classes).map(|(start, class)| Interval { start, class }).collect(),
        })
    }

    pub(super) fn class(&self, unit: u32) -> usize {
        self.intervals[self.intervals.partition_point(|interval| interval.start <= unit) - 1].class
    }

    /// The bytes that stand for `unit` in the input.
    pub(super) fn spell(&self, unit: u32) -> Vec<u8> {
        if self.bytes { vec![unit as u8] } else { char::from_u32(unit).unwrap_or('\u{e000}').to_string().into_bytes() }
    }

    /// Each class with its most readable unit, the most readable first.
    pub(super) fn representatives(&self) -> Vec<Representative> {
        let ascii = ('a'..='z').chain('0'..='9').chain('A'..='Z').chain('!'..='~').chain(" \n\t\r".chars());
        let is_letter = |&unit: &u32| !self.bytes && char::from_u32(unit).is_some_and(char::is_alphanumeric);
        let starts = self.intervals.iter().map(|&Interval { start, class }| Representative { class, unit: start });
        let mut seen = vec![false; self.len];
        ascii
            .map(|c| Representative { class: self.class(c.into()), unit: c.into() })
            .chain(starts.clone().filter(|start| is_letter(&start.unit)))
            .chain(starts)
            .filter(|candidate| !std::mem::replace(&mut seen[candidate.class], true))
            .collect()
    }
}

/// The class of each interval, and the number of classes. `sets` lists the intervals of each set of units.
///
/// It begins with two classes, ASCII and the rest. Each set then moves its intervals out of their classes into new
/// ones.
fn classify(interval_starts: &[u32], sets: &[Vec<usize>]) -> (Vec<usize>, usize) {
    /// The last set that took intervals from a class, and the class to which it moved them.
    #[derive(Clone, Copy)]
    struct Split {
        set: usize,
        new_class: usize,
    }

    let mut classes: Vec<usize> = interval_starts.iter().map(|&start| usize::from(start >= 0x80)).collect();
    let mut splits: Vec<Option<Split>> = vec![None; 2];
    for (set, intervals) in sets.iter().enumerate() {
        for &interval in intervals {
            let class = classes[interval];
            classes[interval] = match splits[class] {
                Some(split) if split.set == set => split.new_class,
                _ => {
                    let new_class = splits.len();
                    splits[class] = Some(Split { set, new_class });
                    splits.push(None);
                    new_class
                }
            };
        }
    }
    // Some classes have been left empty, so the others are numbered anew.
    let (mut numbers, mut len) = (vec![None; splits.len()], 0);
    for class in &mut classes {
        *class = *numbers[*class].get_or_insert_with(|| {
            len += 1;
            len - 1
        });
    }
    (classes, len)
}
