//! The subset construction.

use std::collections::HashMap;

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node, NodeId};
use crate::base::collections::{Id, IdVec, id_type};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// What an allowed state may cost on average, in nodes visited and cells filled. A few states that
/// each hold very many nodes are as much a reason to stop as many states.
const STEPS_PER_STATE: usize = 400;

id_type! {
    /// A state of a deterministic automaton.
    StateId
}

/// The state from which nothing matches.
pub(super) const DEAD: StateId = StateId(0);

/// A deterministic automaton over classes, with a `T` for what each state matches.
pub(super) struct Dfa<T> {
    pub(super) classes: usize,
    /// The rows, one after the other.
    pub(super) next: Vec<StateId>,
    pub(super) matches: IdVec<StateId, T>,
    pub(super) starts: Vec<StateId>,
}

impl<T> Dfa<T> {
    #[inline(always)]
    pub(super) fn row(&self, state: StateId) -> &[StateId] {
        &self.next[state.index() * self.classes..][..self.classes]
    }
}

/// The automaton passed its limit.
pub(super) struct TooLarge {
    /// The lexeme with the most nodes in the last state.
    suspect: Option<LexemeId>,
}

impl TooLarge {
    pub(super) fn problem(self, lexicon: &Lexicon, limits: &Limits) -> Problem {
        let limit = limits.max_lexer_states;
        let mut problem = Problem::error(format!("the lexer is larger than its limit of {limit} states allows"));
        if let Some(suspect) = self.suspect {
            problem = problem.label(lexicon.lexemes[suspect].pattern.at, "it was growing on this pattern");
        }
        problem
            .note("a counted repetition takes a state for each count, and after a loop that matches the same text, as in `[ab]*a[ab]{30}`, each count doubles the states")
            .help("match something simpler and check the text in an action, or raise the limit with `Config::max_lexer_states` or `--max-lexer-states`")
    }
}

/// The automaton with a start for each list of lexemes. A state's matches are in rising order.
pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    starts: &[Vec<LexemeId>],
    max_states: usize,
) -> Result<Dfa<Vec<LexemeId>>, TooLarge> {
    let mut kernels = Kernels { all: IdVec::new(), known: HashMap::new(), single: vec![DEAD; nfa.nodes.len()] };
    kernels.all.push(Vec::new());
    let entries = |lexemes: &Vec<LexemeId>| lexemes.iter().map(|&lexeme| nfa.entries[lexeme]).collect::<Vec<_>>();
    let starts = starts.iter().map(|lexemes| kernels.state(&mut entries(lexemes))).collect::<Vec<_>>();
    let mut dfa = Dfa { classes: alphabet.len, next: Vec::new(), matches: IdVec::new(), starts };

    let mut steps_left = max_states.saturating_mul(STEPS_PER_STATE);
    let mut visited_by = vec![DEAD; nfa.nodes.len()];
    let mut targets: Vec<Vec<NodeId>> = vec![Vec::new(); alphabet.len];
    while dfa.matches.len() < kernels.all.len() {
        let state = StateId::new(dfa.matches.len());
        let (mut pending, mut matches, mut steps) = (kernels.all[state].clone(), Vec::new(), alphabet.len);
        while let Some(node) = pending.pop() {
            steps += 1;
            if std::mem::replace(&mut visited_by[node.index()], state).0 == state.0 {
                continue;
            }
            match &nfa.nodes[node] {
                Node::Accept(lexeme) => matches.push(*lexeme),
                Node::Split(nodes) => pending.extend_from_slice(nodes),
                Node::Step(set, next) => {
                    steps += alphabet.members[*set].len();
                    for &class in &alphabet.members[*set] {
                        targets[class].push(*next);
                    }
                }
            }
        }
        matches.sort();
        dfa.matches.push(matches);
        for kernel in &mut targets {
            dfa.next.push(kernels.state(kernel));
            kernel.clear();
        }
        if kernels.all.len() > max_states || steps > steps_left {
            return Err(TooLarge { suspect: suspect(nfa, &kernels.all[state]) });
        }
        steps_left -= steps;
    }
    Ok(dfa)
}

fn suspect(nfa: &Nfa, kernel: &[NodeId]) -> Option<LexemeId> {
    // The nodes of a lexeme are together, so one that has most of them has the middle one.
    nfa.owner(*kernel.get(kernel.len() / 2)?)
}

/// A state is known by the nodes that a step led to, so that its closure is taken only once.
struct Kernels {
    all: IdVec<StateId, Vec<NodeId>>,
    known: HashMap<Vec<u32>, StateId>,
    /// Most kernels are one node, and need no hashing.
    single: Vec<StateId>,
}

impl Kernels {
    fn state(&mut self, kernel: &mut Vec<NodeId>) -> StateId {
        match kernel.len() {
            0 => DEAD,
            1 => {
                let state = &mut self.single[kernel[0].index()];
                if state.0 == DEAD.0 {
                    *state = self.all.push(kernel.clone());
                }
                *state
            }
            _ => {
                let mut key: Vec<u32> = kernel.iter().map(|node| node.0).collect();
                key.sort_unstable();
                key.dedup();
                if key.len() == 1 {
                    kernel.truncate(1);
                    return self.state(kernel);
                }
                let nodes = |key: &Vec<u32>| key.iter().map(|&node| NodeId(node)).collect::<Vec<_>>();
                *self.known.entry(key).or_insert_with_key(|key| self.all.push(nodes(key)))
            }
        }
    }
}
