//! Derives one sentence from left to right, making only the steps that the parse table makes.
//!
//! The table reduces a production only on some lookaheads, so two sets of terminals steer the choices:
//!
//! - `allowed` holds the lookaheads on which all the reductions since the last token take place. The next token must be
//!   one of them.
//! - A node's `follow` holds the terminals that can come after it. A production that is reduced on none of them is not
//!   chosen for that node.
//!
//! The sets do not rule out every dead end. At one, the node is derived again, and after a few tries its parent is.

use super::paths::{PathStep, added_tokens};
use super::transitions::{CandidateId, TransitionId, Transitions};
use super::{Sampler, Sentence};
use crate::grammar::{Symbol, TerminalId, TerminalSet};

/// How often a node is tried before its parent is.
const MAX_TRIES: u32 = 3;
/// How many dead ends a derivation may intersect, beyond one for each token.
const SPARE_DEAD_ENDS: usize = 30;

/// A nonterminal that is to be derived, with what is needed to undo its derivation.
struct Goal {
    transition: TransitionId,
    /// The index of its step in the path, if the path goes through it.
    path_index: Option<usize>,
    follow: TerminalSet,
    allowed: TerminalSet,
    /// How many more tokens it may take than its shortest derivation does.
    extra_tokens: usize,
    /// The lengths of the sentence and of its right parse before this nonterminal.
    terminal_count: usize,
    reduction_count: usize,
    tries: u32,
}

/// A goal whose production has been chosen, and is being derived.
struct Node {
    goal: Goal,
    candidate: CandidateId,
    /// How many symbols of the production have been started.
    position: usize,
    /// How many nonterminals of the production have been started.
    child: usize,
    /// The fewest tokens that the symbols which are not started yet will take.
    planned: usize,
}

struct Derivation<'s, 'a> {
    sampler: &'s mut Sampler<'a>,
    path: &'s [PathStep],
    /// For each step of the path, the FIRST set of its production given the steps below it, and whether it can be
    /// empty.
    path_firsts: Vec<(TerminalSet, bool)>,
    stack: Vec<Node>,
    allowed: TerminalSet,
    everything: TerminalSet,
    only_end: TerminalSet,
    sentence: Sentence,
}

impl Sampler<'_> {
    /// Derives a sentence whose tree has `path` at its top. Gives `None` if it meets too many dead ends.
    pub(super) fn derive(&mut self, path: &[PathStep], extra_tokens: usize) -> Option<Sentence> {
        let (mut everything, mut only_end) = (self.grammar.terminal_set(), self.grammar.terminal_set());
        self.grammar.terminals.ids().for_each(|terminal| _ = everything.insert(terminal));
        only_end.insert(TerminalId::END);
        let tokens = self.transitions.shortest()? + added_tokens(path, &self.transitions) + extra_tokens;
        let mut derivation = Derivation {
            path,
            path_firsts: vec![(self.grammar.terminal_set(), false); path.len()],
            stack: Vec::new(),
            allowed: everything.clone(),
            everything,
            only_end,
            sentence: Sentence { terminals: Vec::new(), right_parse: Vec::new() },
            sampler: self,
        };
        for index in (0..path.len()).rev() {
            derivation.path_firsts[index] = derivation.first(path[index].candidate, Some(index), 0, 0);
        }
        derivation.run(extra_tokens, tokens)
    }
}

impl Derivation<'_, '_> {
    fn run(mut self, extra_tokens: usize, tokens: usize) -> Option<Sentence> {
        // This many steps let each token lie below every production, and still end a cycle of empty rules.
        let steps = tokens.saturating_add(4).saturating_mul(4 * self.sampler.grammar.productions.len());
        let mut dead_ends = tokens.saturating_add(SPARE_DEAD_ENDS);
        let root =
            self.goal(Transitions::ROOT, (!self.path.is_empty()).then_some(0), self.only_end.clone(), extra_tokens);
        let mut is_stuck = !self.start(root);
        for _ in 0..steps {
            if self.stack.is_empty() {
                return (!is_stuck).then_some(self.sentence);
            }
            dead_ends = dead_ends.checked_sub(is_stuck.into())?;
            is_stuck = !if is_stuck { self.retry() } else { self.step() };
        }
        None
    }

    fn goal(
        &self,
        transition: TransitionId,
        path_index: Option<usize>,
        follow: TerminalSet,
        extra_tokens: usize,
    ) -> Goal {
        let (terminal_count, reduction_count) = (self.sentence.terminals.len(), self.sentence.right_parse.len());
        Goal {
            transition,
            path_index,
            follow,
            allowed: self.allowed.clone(),
            extra_tokens,
            terminal_count,
            reduction_count,
            tries: 0,
        }
    }

    fn start(&mut self, goal: Goal) -> bool {
        let candidate = match goal.path_index {
            Some(index) => Some(self.path[index].candidate).filter(|&candidate| self.fits(candidate, &goal)),
            None => self.choose(&goal),
        };
        let Some(candidate) = candidate else { return false };
        let planned = self.sampler.transitions.candidates[candidate].length;
        self.stack.push(Node { goal, candidate, position: 0, child: 0, planned });
        true
    }

    /// Undoes the top node, and starts it again unless it has been tried too often. Gives `false` at a dead end.
    fn retry(&mut self) -> bool {
        let Some(Node { mut goal, .. }) = self.stack.pop() else { return false };
        self.sentence.terminals.truncate(goal.terminal_count);
        self.sentence.right_parse.truncate(goal.reduction_count);
        self.allowed = goal.allowed.clone();
        goal.tries += 1;
        goal.extra_tokens += goal.tries as usize - 1;
        goal.tries < MAX_TRIES && self.start(goal)
    }

    /// Takes the top node one symbol further, or reduces it. Gives `false` at a dead end.
    fn step(&mut self) -> bool {
        let (grammar, transitions) = (self.sampler.grammar, &self.sampler.transitions);
        let Some(node) = self.stack.last_mut() else { return false };
        let candidate = &transitions.candidates[node.candidate];
        node.position += 1;
        match grammar.productions[candidate.production].rhs.get(node.position - 1) {
            Some(&Symbol::Terminal(terminal)) => {
                let is_allowed = self.allowed.contains(terminal);
                self.allowed = if terminal == TerminalId::END { &self.only_end } else { &self.everything }.clone();
                self.sentence.terminals.extend((terminal != TerminalId::END).then_some(terminal));
                node.planned -= usize::from(terminal != TerminalId::END);
                is_allowed
            }
            Some(Symbol::Nonterminal(_)) => {
                let children = transitions.children(node.candidate);
                let transition = children[node.child];
                let taken = self.sentence.terminals.len() - node.goal.terminal_count;
                let spare = (transitions.length(node.goal.transition) + node.goal.extra_tokens)
                    .saturating_sub(taken + node.planned);
                let extra_tokens = match children.len() - node.child {
                    1 => spare,
                    left => self.sampler.rng.usize(..=2 * spare / left),
                };
                let path_index = path_index_below(self.path, node.goal.path_index, node.child);
                node.planned -= transitions.length(transition);
                node.child += 1;
                let node = &self.stack[self.stack.len() - 1];
                let follow = self.continuations(node.candidate, &node.goal, node.position, node.child);
                let goal = self.goal(transition, path_index, follow, extra_tokens);
                self.start(goal)
            }
            None => {
                self.allowed.intersect_with(candidate.lookahead);
                let can_go_on = intersect(&self.allowed, &node.goal.follow);
                if can_go_on {
                    self.sentence.right_parse.push(candidate.production);
                    self.stack.pop();
                }
                can_go_on
            }
        }
    }

    /// Chooses a random candidate that fits and is short enough for the goal, or else the shortest that fits.
    fn choose(&mut self, goal: &Goal) -> Option<CandidateId> {
        let Sampler { transitions, rng, used, .. } = &mut *self.sampler;
        let candidates = &transitions.all[goal.transition].candidates;
        let longest = transitions.length(goal.transition) + goal.extra_tokens;
        let affordable = candidates.partition_point(|&candidate| transitions.candidates[candidate].length <= longest);
        // Of three random candidates, one with nonterminals is preferred if there are many extra tokens to use up, and
        // then one whose production has not been used yet.
        let must_grow = rng.usize(..goal.extra_tokens + 4) >= 4;
        let draws = (0..3).map(|_| rng.usize(..affordable));
        let preferred = draws.min_by_key(|&index| {
            let candidate = candidates[index];
            (
                must_grow && transitions.children(candidate).is_empty(),
                goal.tries == 0 && used.contains(transitions.candidates[candidate].production),
            )
        })?;
        let candidates = &self.sampler.transitions.all[goal.transition].candidates;
        let order = (preferred..affordable).chain(0..preferred).chain(affordable..candidates.len());
        order.map(|index| candidates[index]).find(|&candidate| self.fits(candidate, goal))
    }

    /// Says whether `candidate` can start with an allowed terminal, and is reduced on one that can follow the goal.
    fn fits(&self, candidate: CandidateId, goal: &Goal) -> bool {
        intersect(self.sampler.transitions.candidates[candidate].lookahead, &goal.follow)
            && intersect(&self.continuations(candidate, goal, 0, 0), &goal.allowed)
    }

    /// Gives the terminals that can come next at `position` in a candidate's production.
    fn continuations(&self, candidate: CandidateId, goal: &Goal, position: usize, child: usize) -> TerminalSet {
        let (mut terminals, can_be_empty) = self.first(candidate, goal.path_index, position, child);
        if can_be_empty {
            let mut after = goal.follow.clone();
            after.intersect_with(self.sampler.transitions.candidates[candidate].lookahead);
            terminals.union_with(&after);
        }
        terminals
    }

    /// Gives the FIRST set of a candidate's production from `position` on, and whether that part can be empty. `child`
    /// is the index of the next nonterminal among the production's nonterminals.
    fn first(
        &self,
        candidate: CandidateId,
        path_index: Option<usize>,
        position: usize,
        child: usize,
    ) -> (TerminalSet, bool) {
        let Sampler { grammar, analysis, transitions, .. } = &*self.sampler;
        let mut terminals = grammar.terminal_set();
        let symbols = &grammar.productions[transitions.candidates[candidate].production].rhs[position..];
        // The loop stops at the first terminal, so up to there every symbol is a child.
        let can_be_empty =
            symbols.iter().zip(child..).all(|(&symbol, child)| match path_index_below(self.path, path_index, child) {
                Some(below) if matches!(symbol, Symbol::Nonterminal(_)) => {
                    terminals.union_with(&self.path_firsts[below].0);
                    self.path_firsts[below].1
                }
                _ => analysis.add_first(&[symbol], &mut terminals),
            });
        (terminals, can_be_empty)
    }
}

/// Gives the index of the next step of the path, if the path goes on into this child.
fn path_index_below(path: &[PathStep], path_index: Option<usize>, child: usize) -> Option<usize> {
    path_index.filter(|&index| path[index].child == child && index + 1 < path.len()).map(|index| index + 1)
}

fn intersect(a: &TerminalSet, b: &TerminalSet) -> bool {
    a.words().iter().zip(b.words()).any(|(a, b)| a & b != 0)
}
