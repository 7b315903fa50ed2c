//! A trial's way through forks. It adds to the parser's own graph, and a [`StackId`] then stands for all live stacks.

use alloc::vec::Vec;

use super::{Fed, StackId, Trial};
use crate::base::Terminal;
use crate::engine::fork::{Base, Graph, NodeId, Reduced, Tops};
use crate::engine::{ForkRoom, Tables};
use crate::tables::State;

/// In the key of a stack, this stands in place of the top state if the key is that of several stacks.
const FORKED: usize = usize::MAX;

impl<T: Tables> Base for Trial<'_, T> {
    fn top(&self, stack: usize) -> State {
        self.split_top(StackId(stack)).1
    }

    fn pop(&self, stack: usize, count: usize) -> usize {
        (0..count).fold(StackId(stack), |stack, _| self.split_top(stack).0).0
    }

    fn depth(&self, stack: usize) -> usize {
        self.height(StackId(stack)) - 1
    }
}

impl<T: Tables> Trial<'_, T> {
    /// The tops that `stack` stands for, if it stands for several stacks.
    #[inline(always)]
    pub(super) fn tops_of(&self, stack: StackId) -> Option<Tops> {
        let number = stack.0.checked_sub(self.real_len() + 1).filter(|_| T::Forking::MAY_FORK)?;
        let [index, top, _] = self.stacks.key(number);
        (top == FORKED).then(|| self.forked[index])
    }

    /// A new id for several stacks. Its height is that of the lowest.
    pub(super) fn add_forked(&mut self, graph: &Graph, tops: Tops) -> StackId {
        let height = tops.iter().map(|top| graph.depth(self, top) + 1).min().unwrap_or(1);
        self.forked.push(tops);
        StackId(self.real_len() + 1 + self.stacks.intern([self.forked.len() - 1, FORKED, height]).0)
    }

    /// As [`Self::feed`], where there are several stacks or `terminal` leads to a fork.
    #[inline(never)]
    pub(super) fn feed_graph(&mut self, stack: StackId, terminal: Terminal) -> Fed {
        let tops = self.tops_of(stack).or(NodeId::of_base(stack.0).map(Tops::only));
        let Some(tops) = tops.filter(|_| self.steps > 0 && self.deep_steps > 0) else { return Fed::Rejected };
        let Some(graph) = self.graph.take() else { return Fed::Rejected };
        let (extent, size) = (graph.extent(), graph.size());
        let fed = self.step_in(graph, tops, terminal).unwrap_or(Fed::Rejected);
        // Reductions may run deep here too, and no cache shortens them.
        let steps = (1 + graph.size() - size) as u64;
        (self.steps, self.deep_steps) = (self.steps.saturating_sub(steps), self.deep_steps.saturating_sub(steps));
        if !matches!(fed, Fed::Shifted { stack, .. } if self.tops_of(stack).is_some()) {
            graph.truncate(extent);
        }
        self.graph = Some(graph);
        fed
    }

    fn step_in(&mut self, graph: &mut Graph, mut tops: Tops, terminal: Terminal) -> Option<Fed> {
        let by = loop {
            let by = match graph.reduce(self.tables, self, tops, (terminal, 0)).ok()? {
                Reduced::Shifts(state) => state,
                Reduced::Accepts(_) => return Some(Fed::Accepted),
                Reduced::Rejects(_) => return None,
            };
            tops = graph.shift(self.tables, self, 0).ok()?;
            // A Yacc grammar can shift the end of input, and then the end of input comes again.
            if terminal != Terminal::END {
                break by;
            }
        };
        let under = graph.nodes_under(tops.first).next().filter(|_| graph.is_one_stack(tops));
        let stack = match under {
            Some(under) => self.intern_path(graph, tops.first, under),
            None => self.add_forked(graph, tops),
        };
        Some(Fed::Shifted { stack, by })
    }

    /// If `stack` stands for several stacks, one for each way in which the last token was shifted, with the state that
    /// has shifted it. The lowest comes first.
    pub fn split(&mut self, stack: StackId) -> Option<Vec<(StackId, State)>> {
        let tops = self.tops_of(stack)?;
        let (graph, mut stacks) = (self.graph.take()?, Vec::new());
        for top in tops.iter() {
            for under in graph.nodes_under(top) {
                stacks.push((self.intern_path(graph, top, under), State(graph.cell(self, under))));
            }
        }
        self.graph = Some(graph);
        stacks.sort_by_key(|&(stack, _)| self.height(stack));
        Some(stacks)
    }

    /// Whether it has met any fork that one token did not decide.
    #[inline(always)]
    pub fn has_forked(&self) -> bool {
        T::Forking::MAY_FORK && !self.forked.is_empty()
    }

    /// The id of a stack through `top` and then `under`, after the reductions that are fused with its last shift.
    fn intern_path(&mut self, graph: &Graph, top: NodeId, under: NodeId) -> StackId {
        let (tables, mut stack) = (self.tables, StackId(0));
        let table = tables.parse_table();
        self.pushed.clear();
        for node in [top].into_iter().chain(graph.first_path(under)) {
            match node.as_base() {
                Some(base) => stack = StackId(base),
                None => self.pushed.push(State(graph.cell(self, node))),
            }
        }
        self.deep_steps = self.deep_steps.saturating_sub(self.pushed.len() as u64);
        while let Some(State(mut cell)) = self.pushed.pop() {
            while !table.is_state(cell) {
                let reduction = table.reduction(cell);
                stack = StackId(self.pop(stack.0, reduction.len as usize - 1));
                cell = table.goto_cell(self.top(stack.0), reduction.lhs);
            }
            stack = self.with_top(stack, State(cell));
        }
        stack
    }
}
