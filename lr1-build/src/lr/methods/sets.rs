//! Giving equal sets of terminals one number.

use crate::base::collections::{HashIndex, IdVec, ListInterner, id_type, mix};
use crate::grammar::{Grammar, TerminalId, TerminalSet};

const UNION: u32 = 0;
const INTERSECTION: u32 = 1;

id_type! {
    /// A set of terminals in [`Sets`].
    SetId
}

impl SetId {
    pub(super) const EMPTY: Self = Self(0);
    /// Just `$`.
    pub(super) const END: Self = Self(1);
}

/// Sets of terminals, with their unions and intersections remembered.
#[derive(Clone)]
pub(super) struct Sets {
    index: HashIndex,
    sets: IdVec<SetId, TerminalSet>,
    operations: ListInterner,
    results: Vec<SetId>,
}

impl Sets {
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut sets =
            Self { index: HashIndex::new(), sets: IdVec::new(), operations: ListInterner::new(), results: vec![] };
        let mut set = grammar.terminal_set();
        sets.intern(&set);
        set.insert(TerminalId::END);
        sets.intern(&set);
        sets
    }

    pub(super) fn intern(&mut self, set: &TerminalSet) -> SetId {
        let (words, mut hash, mut position) = (set.words(), 1, 0);
        while position < words.len() {
            hash = mix(hash, words[position]);
            position += 1;
        }
        let (number, is_new) = self.index.find_or_add(hash, |known| self.sets[SetId(known as u32)].words() == words);
        if is_new {
            self.sets.push(set.clone());
        }
        SetId(number)
    }

    #[inline(always)]
    pub(super) fn get(&self, id: SetId) -> &TerminalSet {
        &self.sets[id]
    }

    pub(super) fn len(&self) -> usize {
        self.sets.len()
    }

    pub(super) fn union(&mut self, left: SetId, right: SetId) -> SetId {
        match (left.0, right.0) {
            (0, _) => right,
            (_, 0) => left,
            _ if left.0 == right.0 => left,
            _ => self.combine(&[UNION, left.0, right.0]),
        }
    }

    pub(super) fn union_of(&mut self, parts: &[SetId]) -> SetId {
        match *parts {
            [] => SetId::EMPTY,
            [only] => only,
            _ => {
                let mut operation = Vec::with_capacity(1 + parts.len());
                operation.push(UNION);
                for part in parts {
                    operation.push(part.0);
                }
                self.combine(&operation)
            }
        }
    }

    pub(super) fn intersection(&mut self, left: SetId, right: SetId) -> SetId {
        match (left.0, right.0) {
            (0, _) | (_, 0) => SetId::EMPTY,
            _ if left.0 == right.0 => left,
            _ => self.combine(&[INTERSECTION, left.0, right.0]),
        }
    }

    /// `operation` is the operator, and then at least one set.
    fn combine(&mut self, operation: &[u32]) -> SetId {
        let (number, is_new) = self.operations.intern(operation);
        if is_new {
            let mut set = self.sets[SetId(operation[1])].clone();
            for &other in &operation[2..] {
                if operation[0] == UNION {
                    set.union_with(&self.sets[SetId(other)]);
                } else {
                    set.intersect_with(&self.sets[SetId(other)]);
                }
            }
            let result = self.intern(&set);
            self.results.push(result);
        }
        self.results[number as usize]
    }

    /// The memory in use.
    pub(super) fn bytes(&self) -> usize {
        self.sets.len() * (size_of_val(self.sets[SetId::EMPTY].words()) + 64) + self.operations.bytes()
    }
}
