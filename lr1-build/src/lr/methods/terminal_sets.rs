//! Interned sets of terminals.
//!
//! An automaton has few distinct lookahead sets, each used very often. With a number for each set, comparing two is
//! comparing numbers, and a union is worked out only once.

use crate::base::collections::{HashIndex, Id, IdVec, ListInterner, hash_words, id_type, occurs_at};
use crate::grammar::{Grammar, TerminalId, TerminalSet};

id_type! {
    /// A set in [`TerminalSets`]. Equal sets have the same id.
    SetId
}

impl SetId {
    pub(super) const EMPTY: Self = Self(0);
    /// The set that has just `$`.
    pub(super) const END: Self = Self(1);
}

/// Sets of terminals, with their unions and intersections remembered.
#[derive(Clone)]
pub(super) struct TerminalSets {
    distinct: DistinctSets,
    unions: Results,
    intersections: Results,
}

#[derive(Clone)]
struct DistinctSets {
    index: HashIndex,
    sets: IdVec<SetId, TerminalSet>,
}

/// The result of one operation for each list of operands that it has been applied to.
#[derive(Clone)]
struct Results {
    operands: ListInterner<SetId>,
    results: Vec<SetId>,
}

impl TerminalSets {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut distinct = DistinctSets { index: HashIndex::new(), sets: IdVec::new() };
        // These two become `SetId::EMPTY` and `SetId::END`.
        let mut set = grammar.terminal_set();
        distinct.intern(&set);
        set.insert(TerminalId::END);
        distinct.intern(&set);
        let none = Results { operands: ListInterner::new(), results: Vec::new() };
        Self { distinct, unions: none.clone(), intersections: none }
    }

    pub(super) fn intern(&mut self, set: &TerminalSet) -> SetId {
        self.distinct.intern(set)
    }

    #[inline(always)]
    pub(super) fn get(&self, id: SetId) -> &TerminalSet {
        &self.distinct.sets[id]
    }

    pub(super) fn len(&self) -> usize {
        self.distinct.sets.len()
    }

    pub(super) fn union(&mut self, left: SetId, right: SetId) -> SetId {
        match (left, right) {
            (SetId::EMPTY, other) | (other, SetId::EMPTY) => other,
            _ if left.0 == right.0 => left,
            _ => self.union_of(&[left, right]),
        }
    }

    pub(super) fn union_of(&mut self, parts: &[SetId]) -> SetId {
        match *parts {
            [] => SetId::EMPTY,
            [only] => only,
            _ => self.unions.get_or_fold(parts, &mut self.distinct, |set, other| _ = set.union_with(other)),
        }
    }

    pub(super) fn intersection(&mut self, left: SetId, right: SetId) -> SetId {
        match (left, right) {
            (SetId::EMPTY, _) | (_, SetId::EMPTY) => SetId::EMPTY,
            _ if left.0 == right.0 => left,
            _ => self.intersections.get_or_fold(&[left, right], &mut self.distinct, TerminalSet::intersect_with),
        }
    }

    /// The memory in use, with 64 bytes for the allocation and the index entry of each set.
    pub(super) fn bytes(&self) -> usize {
        let set_bytes = size_of_val(self.get(SetId::EMPTY).words()) + 64;
        self.len() * set_bytes + self.unions.operands.bytes() + self.intersections.operands.bytes()
    }
}

impl DistinctSets {
    fn intern(&mut self, set: &TerminalSet) -> SetId {
        let is_match = |known| occurs_at(set.words(), self.sets[SetId::new(known)].words(), 0);
        let (number, is_new) = self.index.find_or_add(hash_words(1, set.words()), is_match);
        if is_new {
            self.sets.push(set.clone());
        }
        SetId(number)
    }
}

impl Results {
    /// Returns the known result for `operands`, or else folds them together with `combine`.
    fn get_or_fold(
        &mut self,
        operands: &[SetId],
        distinct: &mut DistinctSets,
        combine: impl Fn(&mut TerminalSet, &TerminalSet),
    ) -> SetId {
        let (number, is_new) = self.operands.intern(operands);
        if is_new {
            let mut set = distinct.sets[operands[0]].clone();
            for &other in &operands[1..] {
                combine(&mut set, &distinct.sets[other]);
            }
            self.results.push(distinct.intern(&set));
        }
        self.results.as_slice()[number as usize]
    }
}
