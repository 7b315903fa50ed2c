//! Makes the automaton deterministic, by the subset construction.

use super::alphabet::Alphabet;
use super::nfa::{Nfa, Node, NodeId};
use crate::base::collections::{Id, IdVec, ListInterner, id_type};
use crate::base::diagnostics::Problem;
use crate::base::limits::Limits;
use crate::grammar::lexicon::{LexemeId, Lexicon};

/// The work allowed for each state of the limit, in nodes visited and cells filled. A few states with very many nodes
/// take as long to build as many small states, so the work is limited too.
const WORK_PER_STATE: usize = 400;

id_type! {
    /// A state of a deterministic automaton.
    StateId
}

/// The state from which nothing matches.
pub(super) const DEAD: StateId = StateId(0);

/// A deterministic automaton over classes, with a `T` for what each state matches.
pub(super) struct Dfa<T> {
    /// The number of classes, which is the length of a row.
    pub(super) classes: usize,
    /// The next state for each state and class, row after row.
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
    likely_cause: Option<LexemeId>,
}

impl TooLarge {
    pub(super) fn problem(self, lexicon: &Lexicon, limits: &Limits) -> Problem {
        let limit = limits.max_lexer_states;
        let mut problem = Problem::error(format!("the lexer is larger than its limit of {limit} states allows"));
        if let Some(likely_cause) = self.likely_cause {
            problem = problem.label(lexicon.lexemes[likely_cause].pattern.at, "it was growing on this pattern");
        }
        problem
            .note("a counted repetition takes a state for each count, and after a loop that matches the same text, as in `[ab]*a[ab]{30}`, each count doubles the states")
            .help("match something simpler and check the text in an action, or raise the limit with `Config::max_lexer_states` or `--max-lexer-states`")
    }
}

/// Builds the automaton with one start for each list of lexemes. Each state's matches are sorted.
pub(super) fn determinize(
    nfa: &Nfa,
    alphabet: &Alphabet,
    starts: &[Vec<LexemeId>],
    limits: &Limits,
) -> Result<Dfa<Vec<LexemeId>>, TooLarge> {
    let max_states = limits.max_lexer_states;
    let mut kernels = Kernels {
        all: IdVec::new(),
        large: ListInterner::new(),
        large_states: Vec::new(),
        single: vec![DEAD; nfa.nodes.len()],
    };
    kernels.all.push(Vec::new());
    let entries = |lexemes: &Vec<LexemeId>| lexemes.iter().map(|&lexeme| nfa.entries[lexeme]).collect::<Vec<_>>();
    let starts = starts.iter().map(|lexemes| kernels.state(&mut entries(lexemes))).collect();
    let mut dfa = Dfa { classes: alphabet.len, next: Vec::new(), matches: IdVec::new(), starts };

    let mut work_left = max_states.saturating_mul(WORK_PER_STATE);
    let mut visited_by = vec![DEAD; nfa.nodes.len()];
    let mut targets: Vec<Vec<NodeId>> = vec![Vec::new(); alphabet.len];
    while dfa.matches.len() < kernels.all.len() {
        limits.cancellation.stop_if_cancelled();
        let state = StateId::new(dfa.matches.len());
        let (mut pending, mut matches, mut work) = (kernels.all[state].clone(), Vec::new(), alphabet.len);
        while let Some(node) = pending.pop() {
            work += 1;
            if std::mem::replace(&mut visited_by[node.index()], state) == state {
                continue;
            }
            match &nfa.nodes[node] {
                Node::Accept(lexeme) => matches.push(*lexeme),
                Node::Split(nodes) => pending.extend_from_slice(nodes),
                Node::Step(set, next) => {
                    work += alphabet.members[*set].len();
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
        if kernels.all.len() > max_states || work > work_left {
            return Err(TooLarge { likely_cause: likely_cause(nfa, &kernels.all[state]) });
        }
        work_left -= work;
    }
    Ok(dfa)
}

fn likely_cause(nfa: &Nfa, kernel: &[NodeId]) -> Option<LexemeId> {
    // The nodes of a lexeme are adjacent, so a lexeme that has most of the sorted kernel has its middle node.
    nfa.owner(*kernel.get(kernel.len() / 2)?)
}

/// The states so far. A state is identified by its *kernel*: the nodes that a transition leads to, before `Split`s are
/// followed. That way the closure of each state is computed only once.
struct Kernels {
    all: IdVec<StateId, Vec<NodeId>>,
    /// The kernels of several nodes, and the state of each.
    large: ListInterner,
    large_states: Vec<StateId>,
    /// The state of each kernel of one node, or `DEAD` if it has none yet. Most kernels are such, and need no hashing.
    single: Vec<StateId>,
}

impl Kernels {
    /// The state of `kernel`, which is added if it is new.
    fn state(&mut self, kernel: &mut Vec<NodeId>) -> StateId {
        match kernel.len() {
            0 => DEAD,
            1 => {
                let state = &mut self.single[kernel[0].index()];
                if *state == DEAD {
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
                let (number, is_new) = self.large.intern(&key);
                if is_new {
                    self.large_states.push(self.all.push(key.into_iter().map(NodeId).collect()));
                }
                self.large_states[number as usize]
            }
        }
    }
}
