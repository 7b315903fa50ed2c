//! The stacks that the parser would have after some edits. They share the real stack, which is never copied.

mod forks;

use alloc::vec::Vec;

use super::interner::Interner;
use crate::base::{Span, Terminal, Token};
use crate::engine::fork::{Graph, Tops};
use crate::engine::step::{Halt, StateStack, step};
use crate::engine::{ForkRoom, NoActions, Parser, Stop, Tables};
use crate::tables::{Reduction, State};

/// A reduction is *deep* if it reaches this many states down the real stack. At the end of a right-recursive list,
/// reductions run down the whole list, so where the deep ones lead is worked out once for each terminal.
const DEEP: usize = 64;

/// A stack. Equal stacks have equal ids. The first `n` states of the real stack have the id `n`, and all other
/// stacks come after those. In a grammar that forks, an id may stand for several stacks, and is then equal to no other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(pub usize);

/// What came of a terminal on a stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fed {
    Shifted {
        stack: StackId,
        /// The state that shifted it.
        by: State,
    },
    Accepted,
    /// It cannot come here, or the steps ran out.
    Rejected,
}

/// The stacks that one search tries, and the steps that it has left.
pub(super) struct Trial<'s, T> {
    pub tables: T,
    /// The real stack, but for its top.
    real_under: &'s [State],
    real_top: State,
    /// The other stacks, each as a shorter one, the state on top of that, and its height.
    stacks: Interner,
    /// The parser's graph if it may fork, and the tops in that of each id that stands for several stacks.
    graph: Option<&'s mut Graph>,
    forked: Vec<Tops>,
    /// The parser's own stack, or all that it has alive.
    real: StackId,
    /// The states that a [`TrialStack`] has pushed.
    pushed: Vec<State>,
    /// Each deep reduction, as the stack that it uncovered, its left side and the terminal.
    deep_reductions: Interner,
    /// What came of the terminal after each.
    deep_results: Vec<Fed>,
    /// How many more looks into the table are allowed.
    pub steps: u64,
    /// The same, for a terminal that has called for a deep reduction.
    pub deep_steps: u64,
}

impl<'s, T: Tables> Trial<'s, T> {
    pub fn new<const N: usize>(parser: &'s mut Parser<'_, T, N>, deep_steps: u64) -> Self {
        let (tables, (own, graph)) = (parser.tables, parser.stacks());
        let mut trial = Self {
            tables,
            real_under: own.under,
            real_top: own.top,
            stacks: Interner::default(),
            graph: None,
            forked: Vec::new(),
            real: StackId(own.under.len() + 1),
            pushed: Vec::new(),
            deep_reductions: Interner::default(),
            deep_results: Vec::new(),
            steps: u64::MAX,
            deep_steps,
        };
        if const { T::Forking::MAY_FORK }
            && let Some((graph, tops)) = graph
        {
            trial.real = tops.map_or(trial.real, |tops| trial.add_forked(graph, tops));
            trial.graph = Some(graph);
        }
        trial
    }

    /// Where the parser stands.
    #[inline]
    pub fn real(&self) -> StackId {
        self.real
    }

    /// The number of states on the real stack.
    #[inline(always)]
    fn real_len(&self) -> usize {
        self.real_under.len() + 1
    }

    #[inline(always)]
    pub fn height(&self, stack: StackId) -> usize {
        let real = self.real_len();
        if stack.0 <= real { stack.0 } else { self.stacks.key(stack.0 - real - 1)[2] }
    }

    /// Reduces as far as `terminal` allows, and shifts it.
    pub fn feed(&mut self, start: StackId, terminal: Terminal) -> Fed {
        if const { T::Forking::MAY_FORK } && self.tops_of(start).is_some() {
            return self.feed_graph(start, terminal);
        }
        self.pushed.clear();
        let (tables, (under, top)) = (self.tables, self.split_top(start));
        let mut stack = TrialStack { trial: self, under, top, terminal, shifted_by: None, deep: None, cached: None };
        let token = Token { terminal, span: Span::default() };
        let result = loop {
            match (
                step::<(), ()>(tables.parse_table(), &mut stack, terminal, (token, ()), &mut NoActions),
                stack.shifted_by,
            ) {
                (Ok(()), Some(by)) => break Fed::Shifted { stack: stack.intern(), by },
                // A Yacc grammar can shift the end of input, and then the end of input comes again.
                (Ok(()), None) => {}
                (Err(Stop::Accepted), _) => break Fed::Accepted,
                (Err(Stop::Rejected), _) if const { T::Forking::MAY_FORK } && stack.is_at_fork() => {
                    break stack.trial.feed_graph(start, terminal);
                }
                (Err(_), _) => break stack.cached.unwrap_or(Fed::Rejected),
            }
        };
        if let Some(deep) = stack.deep {
            self.deep_results[deep] = result;
        }
        result
    }

    #[inline(always)]
    fn real_state(&self, index: usize) -> State {
        if index < self.real_under.len() { self.real_under[index] } else { self.real_top }
    }

    /// The stack without its top, and the top.
    #[inline(always)]
    fn split_top(&self, stack: StackId) -> (StackId, State) {
        let real = self.real_len();
        if stack.0 <= real {
            return (StackId(stack.0 - 1), self.real_state(stack.0 - 1));
        }
        let [under, state, _] = self.stacks.key(stack.0 - real - 1);
        (StackId(under), State(state as u32))
    }

    /// The stack with one more state.
    #[inline(always)]
    fn with_top(&mut self, stack: StackId, state: State) -> StackId {
        let real = self.real_len();
        if stack.0 < real && self.real_state(stack.0).0 == state.0 {
            return StackId(stack.0 + 1);
        }
        StackId(real + 1 + self.stacks.intern([stack.0, state.0 as usize, self.height(stack) + 1]).0)
    }
}

/// One of a trial's stacks while it takes a terminal. It holds `under`, then the trial's `pushed`, then `top`,
/// and gets an id only if the terminal is shifted. It halts when the steps run out, and at a cached result.
struct TrialStack<'t, 's, T> {
    trial: &'t mut Trial<'s, T>,
    under: StackId,
    top: State,
    terminal: Terminal,
    shifted_by: Option<State>,
    /// The number of the terminal's first deep reduction, if that is new.
    deep: Option<usize>,
    /// What came of that reduction before, if it is not new.
    cached: Option<Fed>,
}

impl<T: Tables> TrialStack<'_, '_, T> {
    fn is_at_fork(&self) -> bool {
        let table = self.trial.tables.parse_table();
        table.fork(table.action_cell(self.top, self.terminal)).is_some()
    }

    #[inline(always)]
    fn spend_step(&mut self) -> Result<(), Halt> {
        let steps = if self.deep.is_some() { &mut self.trial.deep_steps } else { &mut self.trial.steps };
        *steps = steps.checked_sub(1).ok_or(Halt)?;
        Ok(())
    }

    /// Looks the reduction up in the cache, if it is the first deep one before the terminal is shifted.
    #[inline(always)]
    fn consult_cache(&mut self, reduction: Reduction) -> Result<(), Halt> {
        let trial = &mut *self.trial;
        let is_deep = self.under.0 + DEEP < trial.real_under.len() && trial.pushed.is_empty();
        if is_deep && self.deep.is_none() && self.shifted_by.is_none() {
            let key = [self.under.0, reduction.lhs.0 as usize, self.terminal.0 as usize];
            let (number, is_new) = trial.deep_reductions.intern(key);
            if !is_new {
                self.cached = Some(trial.deep_results[number]);
                return Err(Halt);
            }
            self.deep = Some(number);
            trial.deep_results.push(Fed::Rejected);
        }
        Ok(())
    }

    #[inline(always)]
    fn intern(&mut self) -> StackId {
        let mut stack = self.under;
        for index in 0..self.trial.pushed.len() {
            stack = self.trial.with_top(stack, self.trial.pushed[index]);
        }
        self.trial.with_top(stack, self.top)
    }
}

impl<T: Tables> StateStack for TrialStack<'_, '_, T> {
    #[inline(always)]
    fn top(&mut self) -> Result<State, Halt> {
        self.spend_step().map(|()| self.top)
    }

    #[inline(always)]
    fn set_top(&mut self, state: State) {
        self.top = state;
    }

    #[inline(always)]
    fn push_for_token(&mut self) -> Result<(), Halt> {
        self.shifted_by = (self.terminal.0 != Terminal::END.0).then_some(self.top);
        self.push_for_empty()
    }

    #[inline(always)]
    fn push_for_empty(&mut self) -> Result<(), Halt> {
        self.trial.pushed.push(self.top);
        Ok(())
    }

    #[inline(always)]
    fn pop_to_left_side(&mut self, reduction: Reduction) -> Result<State, Halt> {
        self.spend_step()?;
        for _ in 1..reduction.len {
            if self.trial.pushed.pop().is_none() {
                self.under = self.trial.split_top(self.under).0;
            }
        }
        self.consult_cache(reduction)?;
        Ok(if let Some(&state) = self.trial.pushed.last() { state } else { self.trial.split_top(self.under).1 })
    }
}
