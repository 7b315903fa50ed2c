//! Works out which productions the parse table allows for a nonterminal in each state, and how short their sentences
//! can be.
//!
//! A *transition* is a state and a nonterminal on which it has a goto, as in DeRemer and Pennello's LALR construction.
//! Its *candidates* are the productions of that nonterminal which the table, starting in that state, can shift through
//! and then reduce. Precedence may have removed the others.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap};
use std::ops::Range;

use crate::base::collections::{IdVec, id_type};
use crate::grammar::{EntryId, Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

id_type! {
    /// A nonterminal in a state that has a goto on it.
    TransitionId
}
id_type! {
    /// A production that the table can shift through and reduce, starting at some transition.
    CandidateId
}

/// Longer sentences count as impossible. A limit is needed because each rule can double the length of the shortest one.
const MAX_LENGTH: usize = 10_000_000;

pub(super) struct Transition {
    /// The candidates that derive some sentence, the shortest first.
    pub(super) candidates: Vec<CandidateId>,
}

pub(super) struct Candidate<'a> {
    pub(super) transition: TransitionId,
    pub(super) production: ProductionId,
    /// The terminals on which the table reduces it.
    pub(super) lookahead: &'a TerminalSet,
    /// The fewest tokens that it takes, if lookaheads are no obstacle.
    pub(super) length: usize,
    children: Range<usize>,
}

pub(super) struct Transitions<'a> {
    /// The first transition is that of the entry point.
    pub(super) all: IdVec<TransitionId, Transition>,
    pub(super) candidates: IdVec<CandidateId, Candidate<'a>>,
    children: Vec<TransitionId>,
}

impl<'a> Transitions<'a> {
    pub(super) const ROOT: TransitionId = TransitionId(0);

    pub(super) fn new(grammar: &Grammar, table: &'a Table, entry: EntryId) -> Self {
        let root = (table.starts[entry], grammar.entries[entry].rule);
        let mut this = Self { all: IdVec::new(), candidates: IdVec::new(), children: Vec::new() };
        let mut places: IdVec<TransitionId, (StateId, NonterminalId)> = vec![root].into();
        let mut ids = HashMap::from([(root, Self::ROOT)]);
        let accepts =
            table.goto(root.0, root.1).is_some_and(|end| table.action(end, TerminalId::END) == Action::Accept);
        let mut inner = Vec::new();
        while let Some(&(state, nonterminal)) = places.get(this.all.len()) {
            let transition = this.all.push(Transition { candidates: Vec::new() });
            for &production in grammar.nonterminals[nonterminal].productions.iter().filter(|_| accepts) {
                inner.clear();
                let Some(lookahead) = trace_production(grammar, table, state, production, &mut inner) else { continue };
                let start = this.children.len();
                this.children
                    .extend(inner.iter().map(|&place| *ids.entry(place).or_insert_with(|| places.push(place))));
                let is_token = |symbol: &&Symbol| matches!(symbol, Symbol::Terminal(id) if *id != TerminalId::END);
                let length = grammar.productions[production].rhs.iter().filter(is_token).count();
                this.candidates.push(Candidate {
                    transition,
                    production,
                    lookahead,
                    length,
                    children: start..this.children.len(),
                });
            }
        }
        this.measure();
        this
    }

    /// Gives the transitions of a candidate's nonterminals, from left to right.
    pub(super) fn children(&self, candidate: CandidateId) -> &[TransitionId] {
        &self.children[self.candidates[candidate].children.clone()]
    }

    /// Gives the fewest tokens that a transition derives. It must have a candidate.
    pub(super) fn length(&self, transition: TransitionId) -> usize {
        self.candidates[self.all[transition].candidates[0]].length
    }

    /// Gives a lower bound on the length of a sentence, or `None` if there is no sentence.
    pub(super) fn shortest(&self) -> Option<usize> {
        (!self.all[Self::ROOT].candidates.is_empty()).then(|| self.length(Self::ROOT))
    }

    /// Finds the lengths by Knuth's generalisation of Dijkstra's algorithm.
    fn measure(&mut self) {
        let mut parents: IdVec<TransitionId, Vec<CandidateId>> = vec![Vec::new(); self.all.len()].into();
        let mut unmeasured: IdVec<CandidateId, usize> =
            self.candidates.iter().map(|candidate| candidate.children.len()).collect();
        for candidate in self.candidates.ids() {
            self.children(candidate).iter().for_each(|&child| parents[child].push(candidate));
        }
        let mut best: IdVec<TransitionId, usize> = vec![MAX_LENGTH; self.all.len()].into();
        let mut queue = BinaryHeap::new();
        let mut finished: Vec<CandidateId> =
            self.candidates.ids().filter(|&candidate| unmeasured[candidate] == 0).collect();
        loop {
            for id in finished.drain(..).filter(|&id| self.candidates[id].length < MAX_LENGTH) {
                let Candidate { transition, length, .. } = self.candidates[id];
                self.all[transition].candidates.push(id);
                if length < best[transition] {
                    best[transition] = length;
                    queue.push(Reverse((length, transition)));
                }
            }
            let Some(Reverse((length, transition))) = queue.pop() else { break };
            for candidate in std::mem::take(&mut parents[transition]) {
                self.candidates[candidate].length += length;
                unmeasured[candidate] -= 1;
                finished.extend((unmeasured[candidate] == 0).then_some(candidate));
            }
        }
        for transition in self.all.iter_mut() {
            transition.candidates.sort_by_key(|&candidate| self.candidates[candidate].length);
        }
    }
}

/// Follows a production through the table from `state`, and gives the terminals on which it is then reduced. It adds
/// each nonterminal, with the state before it, to `places`.
fn trace_production<'a>(
    grammar: &Grammar,
    table: &'a Table,
    mut state: StateId,
    production: ProductionId,
    places: &mut Vec<(StateId, NonterminalId)>,
) -> Option<&'a TerminalSet> {
    for &symbol in &grammar.productions[production].rhs {
        state = match symbol {
            Symbol::Terminal(terminal) => match table.action(state, terminal) {
                Action::Shift(next) if Some(terminal) != grammar.error => next,
                _ => return None,
            },
            Symbol::Nonterminal(nonterminal) => {
                places.push((state, nonterminal));
                table.goto(state, nonterminal)?
            }
        };
    }
    table.rows[state].reductions.iter().find(|(id, _)| *id == production).map(|(_, lookahead)| lookahead)
}
