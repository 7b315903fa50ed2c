//! Stacks that the parser might have had. They share the real one, which is never copied.

use alloc::vec::Vec;

use super::numbering::Numbering;
use crate::engine::{Machine, Tables};
use crate::table::{Action, Next, State};
use crate::token::Terminal;

/// Reductions that reach this far down the real stack are worked out once for each terminal. A
/// right-recursive list makes them as long as the list.
const FAR: usize = 64;

/// A stack. Equal stacks have equal ids: the first `n` states of the real one are `n`, and the
/// others come after those.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct StackId(pub usize);

/// What came of a terminal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Taken {
    Shifted {
        stack: StackId,
        /// The state that shifted it.
        by: State,
    },
    Accepted,
    /// It cannot come here, or the steps ran out.
    Rejected,
}

pub(super) struct Trial<'s, T> {
    tables: T,
    /// The real stack.
    under: &'s [State],
    top: State,
    /// The other stacks, each as a shorter one, a state and its height.
    frames: Numbering,
    /// The states that the current terminal has pushed.
    above: Vec<State>,
    far_reductions: Numbering,
    far_outcomes: Vec<Taken>,
    /// How many more looks into the table are allowed.
    pub steps: usize,
    /// The same for reductions beyond [`FAR`].
    pub far_steps: usize,
}

impl<'s, T: Tables> Trial<'s, T> {
    pub fn new<const N: usize>(machine: &'s Machine<'_, T, N>, far_steps: usize) -> Self {
        Self {
            tables: machine.tables,
            under: machine.under(),
            top: machine.position.top,
            frames: Numbering::default(),
            above: Vec::new(),
            far_reductions: Numbering::default(),
            far_outcomes: Vec::new(),
            steps: usize::MAX,
            far_steps,
        }
    }

    #[inline]
    pub fn real(&self) -> StackId {
        StackId(self.under.len() + 1)
    }

    pub fn state_index(&self, state: State) -> usize {
        self.tables.parse_table().state_index(state)
    }

    #[inline(always)]
    pub fn height(&self, stack: StackId) -> usize {
        let real = self.real().0;
        if stack.0 <= real { stack.0 } else { self.frames.key(stack.0 - real - 1)[2] }
    }

    /// Reduces as far as `terminal` allows, and shifts it.
    pub fn take(&mut self, stack: StackId, terminal: Terminal) -> Taken {
        let mut far = None;
        let taken = self.play(stack, terminal, &mut far);
        if let Some(far) = far {
            self.far_outcomes[far] = taken;
        }
        taken
    }

    #[inline(always)]
    fn play(&mut self, stack: StackId, terminal: Terminal, far: &mut Option<usize>) -> Taken {
        let tables = self.tables;
        let table = tables.parse_table();
        let (mut under, mut top) = self.pop(stack);
        self.above.clear();
        while self.spend(far.is_some()) {
            let (mut next, shifter) = match table.action(top, terminal) {
                Action::Shift(next) => {
                    self.above.push(top);
                    // After the end of input comes the end of input again.
                    (next, if terminal.0 == Terminal::END.0 { None } else { Some(top) })
                }
                Action::Reduce(reduction) => {
                    if reduction.len == 0 {
                        self.above.push(top);
                    }
                    (Next::Reduce(reduction), None)
                }
                Action::Accept => return Taken::Accepted,
                Action::Error => return Taken::Rejected,
            };
            top = loop {
                let reduction = match next {
                    Next::State(state) => break state,
                    Next::Reduce(_) if !self.spend(far.is_some()) => return Taken::Rejected,
                    Next::Reduce(reduction) => reduction,
                };
                for _ in 1..reduction.len {
                    if self.above.pop().is_none() {
                        under = self.pop(under).0;
                    }
                }
                if under.0 + FAR < self.under.len() && far.is_none() && shifter.is_none() && self.above.is_empty() {
                    match self.far_reductions.number([under.0, reduction.lhs.0 as usize, terminal.0 as usize]) {
                        (known, false) => return self.far_outcomes[known],
                        (new, true) => *far = Some(new),
                    }
                    self.far_outcomes.push(Taken::Rejected);
                }
                let below = if let Some(&state) = self.above.last() { state } else { self.pop(under).1 };
                next = table.goto(below, reduction.lhs);
            };
            if let Some(by) = shifter {
                for index in 0..self.above.len() {
                    under = self.push(under, self.above[index]);
                }
                return Taken::Shifted { stack: self.push(under, top), by };
            }
        }
        Taken::Rejected
    }

    #[inline(always)]
    fn spend(&mut self, is_far: bool) -> bool {
        let steps = if is_far { &mut self.far_steps } else { &mut self.steps };
        if *steps == 0 {
            return false;
        }
        *steps -= 1;
        true
    }

    #[inline(always)]
    fn real_state(&self, index: usize) -> State {
        if index < self.under.len() { self.under[index] } else { self.top }
    }

    #[inline(always)]
    fn pop(&self, stack: StackId) -> (StackId, State) {
        let real = self.real().0;
        if stack.0 <= real {
            return (StackId(stack.0 - 1), self.real_state(stack.0 - 1));
        }
        let [under, state, _] = self.frames.key(stack.0 - real - 1);
        (StackId(under), State(state as u32))
    }

    #[inline(always)]
    fn push(&mut self, stack: StackId, state: State) -> StackId {
        let real = self.real().0;
        if stack.0 < real && self.real_state(stack.0).0 == state.0 {
            return StackId(stack.0 + 1);
        }
        StackId(real + 1 + self.frames.number([stack.0, state.0 as usize, self.height(stack) + 1]).0)
    }
}
