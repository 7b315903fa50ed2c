//! Finds paths from the root of a parse tree down to a given production. A sentence that is derived around such a path
//! uses that production.

use std::collections::VecDeque;

use fastrand::Rng;

use super::transitions::{CandidateId, TransitionId, Transitions};
use crate::base::collections::IdVec;
use crate::grammar::{Grammar, ProductionId};

/// The most steps that a path takes off the shortest path.
const MAX_DETOURS: usize = 6;

/// One node of a path: the candidate that it must use, and which of its nonterminals the path goes on in.
#[derive(Clone, Copy)]
pub(super) struct PathStep {
    pub(super) candidate: CandidateId,
    pub(super) child: usize,
}

/// The transitions as a graph that can be walked upwards. In each list, what is nearest to the root comes first.
pub(super) struct Paths {
    /// The steps that lead to each transition.
    parents: IdVec<TransitionId, Vec<PathStep>>,
    candidates: IdVec<ProductionId, Vec<CandidateId>>,
}

impl Paths {
    pub(super) fn new(grammar: &Grammar, transitions: &Transitions) -> Self {
        let mut parents: IdVec<TransitionId, Vec<PathStep>> = vec![Vec::new(); transitions.all.len()].into();
        let mut candidates: IdVec<ProductionId, Vec<CandidateId>> = vec![Vec::new(); grammar.productions.len()].into();
        let mut queue = VecDeque::from([Transitions::ROOT]);
        while let Some(transition) = queue.pop_front() {
            for &candidate in &transitions.all[transition].candidates {
                candidates[transitions.candidates[candidate].production].push(candidate);
                for (child, &below) in transitions.children(candidate).iter().enumerate() {
                    if below != Transitions::ROOT && parents[below].is_empty() {
                        queue.push_back(below);
                    }
                    parents[below].push(PathStep { candidate, child });
                }
            }
        }
        Self { parents, candidates }
    }

    /// Gives a path to `production`: the shortest if `randomness` is 0, and ever more roundabout ones as it grows.
    pub(super) fn to(
        &self,
        production: ProductionId,
        randomness: usize,
        transitions: &Transitions,
        rng: &mut Rng,
    ) -> Option<Vec<PathStep>> {
        let candidates = &self.candidates[production];
        let candidate = *rng.choice(&candidates[..candidates.len().min(1 + randomness * randomness)])?;
        let (mut path, mut transition) =
            (vec![PathStep { candidate, child: 0 }], transitions.candidates[candidate].transition);
        let mut detours = rng.usize(..=randomness.min(MAX_DETOURS));
        loop {
            let parents = &self.parents[transition];
            let parent = if detours > 0 && !parents.is_empty() && rng.bool() {
                detours -= 1;
                parents[rng.usize(..parents.len())]
            } else if transition == Transitions::ROOT {
                path.reverse();
                return Some(path);
            } else {
                parents[0]
            };
            path.push(parent);
            transition = transitions.candidates[parent.candidate].transition;
        }
    }
}

/// Counts the tokens that following `path` adds to the shortest sentence.
pub(super) fn added_tokens(path: &[PathStep], transitions: &Transitions) -> usize {
    path.iter()
        .map(|step| &transitions.candidates[step.candidate])
        .map(|candidate| candidate.length - transitions.length(candidate.transition))
        .sum()
}
