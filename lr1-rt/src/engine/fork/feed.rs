//! Feeding a parser that may fork: into the graph at a fork, and back to its own stack once one is left.

use super::forest::{ListId, Tree};
use super::graph::NodeId;
use super::step::Reduced;
use super::stretch::{Forking, OwnStack, Stretch};
use crate::base::{Span, Terminal, Token};
use crate::engine::step::{self, Halt};
use crate::engine::{Actions, ForkRoom, Parser, Position, Stop, Tables};
use crate::errors::ForkFault;
use crate::tables::State;

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// [`Parser::feed`] for a grammar that forks.
    #[inline(always)]
    pub(in crate::engine) fn feed_or_fork<P, E>(
        &mut self,
        token: Token,
        payload: P,
        actions: &mut impl Actions<P, E>,
    ) -> Result<(), Stop<E>> {
        let tables = self.tables;
        let table = tables.parse_table();
        if let Some(forking) = self.states.forking.get_mut().filter(|forking| !forking.takes_tokens) {
            if table.has_empty {
                forking.lookahead_start = token.span.start;
            }
            match step::reduce_until_shift(table, self, token.terminal, actions) {
                Ok(cell) => return step::shift(table, self, cell, (tables.plain(token), payload), actions),
                Err(Stop::Rejected) if table.fork(table.action_cell(self.position.top, token.terminal)).is_some() => {}
                Err(stop) => {
                    actions.not_shifted(tables.plain(token), &payload);
                    return Err(stop);
                }
            }
        } else {
            self.mark();
        }
        let mut copy = self.reborrow();
        let result = copy.feed_graph(token.terminal, token.span, payload, actions);
        self.position = copy.position;
        result
    }

    /// Gives a token to every stack. If none takes it, nothing has changed.
    #[cold]
    #[inline(never)]
    fn feed_graph<P, E>(
        &mut self,
        terminal: Terminal,
        span: Span,
        payload: P,
        actions: &mut impl Actions<P, E>,
    ) -> Result<(), Stop<E>> {
        let (tables, token) = (self.tables, self.tables.plain(Token { terminal, span }));
        let (slots, Some(forking)) = self.states.with_forking() else { return Err(Stop::Rejected) };
        let stretch = forking.resume(self.position).ok_or(Halt)?;
        let (graph, base, end) = (&mut forking.graph, &OwnStack::new(slots, stretch.base), forking.tokens.len() as u32);
        let over_limit = |fault| Stop::Forking(span, fault);
        let tops = match graph.reduce(tables, base, stretch.tops, (terminal, end)).map_err(over_limit)? {
            Reduced::Shifts(_) => Some(graph.shift(tables, base, end).map_err(over_limit)?),
            Reduced::Accepts(_) => None,
            Reduced::Rejects(_) => {
                actions.not_shifted(token, &payload);
                return Err(Stop::Rejected);
            }
        };
        let top = tops.map_or_else(|| graph.accept(), |tops| tops.first);
        let leading = Position { top: State(graph.cell(base, top)), depth: graph.depth(base, top) };
        if leading.depth > N {
            return Err(Stop::Halted);
        }
        forking.tokens.push(token);
        actions.hold(payload);
        match tops {
            Some(tops) if !graph.is_one_stack(tops) => {
                forking.stretch = Some(Stretch { tops, extent: graph.extent(), ..stretch });
                (forking.takes_tokens, self.position) = (true, leading);
                Ok(())
            }
            Some(_) => self.go_on_with(top, stretch.base, actions),
            None => {
                self.go_on_with(top, stretch.base, actions)?;
                let ambiguity = self.states.forking.get().and_then(|forking| forking.ambiguity);
                Err(ambiguity.map_or(Stop::Accepted, |it| Stop::Forking(it.span, ForkFault::Ambiguous(it.reductions))))
            }
        }
    }

    /// Ends the stretch with its leading stack, as an `error` alternative needs just one.
    pub(crate) fn keep_leading_stack<P, E>(&mut self, actions: &mut impl Actions<P, E>) -> Result<(), Stop<E>> {
        let stretch = self.states.forking.get().and_then(|forking| forking.stretch);
        stretch.map_or(Ok(()), |stretch| self.go_on_with(stretch.tops.first, stretch.base, actions))
    }

    /// Runs the actions for the path along the first edges from `top`, and makes that the parser's own stack.
    #[inline(always)]
    fn go_on_with<P, E>(
        &mut self,
        top: NodeId,
        base: Position,
        actions: &mut impl Actions<P, E>,
    ) -> Result<(), Stop<E>> {
        let tables = self.tables;
        let (table, Some(forking)) = (tables.parse_table(), self.states.forking.get_mut()) else { return Ok(()) };
        let (mut symbols, mut node) = (ListId::EMPTY, top);
        while node.as_base().is_none() {
            let edge = forking.graph.node(node).edge;
            (symbols, node) = (forking.graph.forest.prepend(edge.symbol, symbols), edge.under);
        }
        if forking.ambiguity.is_none() {
            self.choose_and_replay(symbols, base, actions)?;
        }
        self.copy_path(top, base)?;
        let Some(forking) = self.states.forking.get_mut() else { return Ok(()) };
        forking.last_end = forking.tokens.last().map_or(0, |token| token.span.end);
        forking.end_stretch();
        match (self.position.top, forking.ambiguity) {
            (State(cell), _) if table.is_state(cell) => Ok(()),
            (State(cell), None) => step::reduce(table, self, cell, Stop::FailedAfterShift, actions),
            (_, Some(_)) => {
                self.position = self.reborrow().position_after_failure();
                Ok(())
            }
        }
    }

    #[inline(always)]
    fn choose_and_replay<P, E>(
        &mut self,
        symbols: ListId,
        base: Position,
        actions: &mut impl Actions<P, E>,
    ) -> Result<(), Stop<E>> {
        let tables = self.tables;
        let preference = |reduction| tables.forks().preference(tables.parse_table().reduction(reduction).id);
        let tie = self.states.forking.get_mut().and_then(|forking| forking.graph.forest.choose(symbols, preference));
        let ambiguity = tie.and_then(|tie| self.ambiguity(tie, base)).filter(|&it| !actions.goes_on_after(it));
        match (self.states.forking.get_mut(), ambiguity) {
            (Some(forking), None) => forking.replay::<T, P, E, N>(tables, symbols, base.depth, actions),
            // The rest of the input can be checked only if neither the lexer nor an `error` alternative needs the actions.
            (Some(forking), Some(_)) if !T::RESYNCS && T::EAGER_REDUCTIONS.is_none() => {
                forking.ambiguity = ambiguity;
                Ok(())
            }
            (_, it) => it.map_or(Ok(()), |it| Err(Stop::Forking(it.span, ForkFault::Ambiguous(it.reductions)))),
        }
    }

    /// Puts the states along the first edges from `top` onto the parser's own stack, with their spans.
    #[inline(always)]
    fn copy_path(&mut self, top: NodeId, base: Position) -> Result<(), Halt> {
        let (mut node, mut is_top) = (top, true);
        while let Some(Forking { graph, tokens, .. }) = self.states.forking.get().filter(|_| node.as_base().is_none()) {
            let (own, under) = (*graph.node(node), graph.node(node).edge.under);
            let position = Position { top: State(own.cell), depth: own.depth as usize };
            // A symbol that starts on the base keeps the span that is there.
            if under.as_base().is_none_or(|stack| stack > base.depth) {
                self.states.note_span(position.depth, tokens[graph.tokens_before(under)].span);
            }
            match core::mem::take(&mut is_top) {
                true => self.position = position,
                false => self.states.slots.put(position.depth, position.top)?,
            }
            node = under;
        }
        if !is_top && node.as_base() == Some(base.depth + 1) {
            self.states.slots.put(base.depth, base.top)?;
        }
        Ok(())
    }
}

impl Forking {
    /// Runs the actions for the best derivations of `symbols`, in the order of their right parse. The base has `depth`
    /// symbols.
    #[inline(always)]
    fn replay<T: Tables, P, E, const N: usize>(
        &mut self,
        tables: T,
        symbols: ListId,
        mut depth: usize,
        actions: &mut impl Actions<P, E>,
    ) -> Result<(), Stop<E>> {
        let (forest, mut tokens, mut siblings) = (&self.graph.forest, self.tokens.iter(), symbols);
        let mut lookahead = look_at_held(tokens.next(), actions);
        self.ancestors.clear();
        loop {
            let popped = if let Some((symbol, rest)) = forest.split_first(siblings) {
                let tree = forest.best(symbol);
                if tree.reduction != Tree::TOKEN {
                    self.ancestors.push((tree.reduction, rest));
                    siblings = tree.children;
                    continue;
                } else if let Some((token, payload)) = lookahead {
                    actions.shift(token, payload).map_err(Stop::Failed)?;
                }
                (lookahead, siblings) = (look_at_held(tokens.next(), actions), rest);
                0
            } else if let Some((reduction, rest)) = self.ancestors.pop() {
                let reduction = tables.parse_table().reduction(reduction);
                actions.reduce(reduction.id, reduction.len).map_err(Stop::Failed)?;
                siblings = rest;
                reduction.len as usize
            } else {
                return Ok(());
            };
            depth = depth + 1 - popped;
            if depth > N {
                return Err(Stop::Halted);
            }
        }
    }
}

/// Gets the next token's payload back from the actions, and lets them hear of the token as if it had just been read.
#[inline(always)]
fn look_at_held<P, E>(token: Option<&Token>, actions: &mut impl Actions<P, E>) -> Option<(Token, P)> {
    let (token, payload) = (*token?, actions.release()?);
    actions.look_at(token, &payload);
    Some((token, payload))
}
