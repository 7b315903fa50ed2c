//! What a parser that may fork remembers. A *stretch* is the tokens from a fork until one stack is left.

use alloc::vec::Vec;

use super::forest::ListId;
use super::graph::{Base, Extent, Graph, NodeId, Tops};
use super::step::Reduced;
use crate::base::{Span, Terminal, Token};
use crate::engine::{ForkRoom, Parser, Position, Tables};
use crate::errors::Ambiguity;
use crate::tables::State;

/// The `ForkRoom` of a grammar that forks.
///
/// During a stretch, the parser's own stack stays as it was at the fork. Its [`Position`] is then that of the *leading*
/// stack, which is the path along the first edges from the first top.
#[derive(Clone, Debug)]
pub struct Forking {
    pub(super) graph: Graph,
    pub(super) stretch: Option<Stretch>,
    /// The tokens of the stretch. The actions hold their payloads.
    pub(super) tokens: Vec<Token>,
    /// A tie that will be the error, unless the rest of the input has a syntax error. No action runs after it.
    pub(super) ambiguity: Option<Ambiguity>,
    /// Whether there is a stretch or an ambiguity, so that tokens go to the graph.
    pub(in crate::engine) takes_tokens: bool,
    /// Where the last token on the parser's own stack ends.
    pub(super) last_end: usize,
    /// Where the last token starts that the deterministic step was given. It is kept only for empty productions.
    pub(super) lookahead_start: usize,
    /// Room for the walk that replays a tree.
    pub(super) ancestors: Vec<(u32, ListId)>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// The position of the parser's own stack.
    pub base: Position,
    pub tops: Tops,
    /// What lies beyond this in the graph was left there by a probe or a trial.
    pub extent: Extent,
}

impl ForkRoom for Forking {
    const MAY_FORK: bool = true;
    const EMPTY: Self = Self {
        graph: Graph::new(),
        stretch: None,
        tokens: Vec::new(),
        ambiguity: None,
        takes_tokens: false,
        last_end: 0,
        lookahead_start: 0,
        ancestors: Vec::new(),
    };

    #[inline(always)]
    fn get(&self) -> Option<&Forking> {
        Some(self)
    }

    #[inline(always)]
    fn get_mut(&mut self) -> Option<&mut Forking> {
        Some(self)
    }

    #[inline(always)]
    fn is_forked(&self) -> bool {
        self.stretch.is_some()
    }

    #[inline(always)]
    fn note_token(&mut self, span: Span) {
        self.last_end = span.end;
    }

    #[inline(always)]
    fn next_start(&self) -> usize {
        self.last_end.max(self.lookahead_start)
    }

    fn first_held(&self) -> Option<usize> {
        self.tokens.first().map(|token| token.span.start)
    }

    fn size(&self) -> usize {
        self.graph.size()
    }

    fn reset(&mut self) {
        (self.ambiguity, self.last_end, self.lookahead_start) = (None, 0, 0);
        self.end_stretch();
    }
}

impl Forking {
    #[inline]
    pub(super) fn end_stretch(&mut self) {
        self.tokens.clear();
        (self.stretch, self.takes_tokens) = (None, self.ambiguity.is_some());
    }

    /// The stacks that are alive, for a parser at `position`. It gives `None` if that is too deep to be a base.
    #[inline]
    pub(super) fn resume(&mut self, position: Position) -> Option<Stretch> {
        let one_stack = || {
            let tops = Tops::only(NodeId::of_base(position.depth + 1)?);
            Some(Stretch { base: position, tops, extent: Extent::EMPTY })
        };
        self.stretch.or_else(one_stack).inspect(|stretch| self.graph.truncate(stretch.extent))
    }
}

/// The parser's own stack as the base of a graph. The number of each of its starts is the number of states in it.
#[derive(Clone, Copy)]
pub(crate) struct OwnStack<'s> {
    pub under: &'s [State],
    pub top: State,
}

impl<'s> OwnStack<'s> {
    #[inline(always)]
    pub(super) fn new(slots: &'s [State], Position { top, depth }: Position) -> Self {
        Self { under: &slots[..depth], top }
    }
}

impl Base for OwnStack<'_> {
    #[inline(always)]
    fn top(&self, stack: usize) -> State {
        self.under.get(stack - 1).copied().unwrap_or(self.top)
    }

    #[inline(always)]
    fn pop(&self, stack: usize, count: usize) -> usize {
        stack - count
    }

    #[inline(always)]
    fn depth(&self, stack: usize) -> usize {
        stack - 1
    }
}

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// The parser's own stack. If it may fork, also its graph, and the tops in that if there is a stretch.
    #[inline(always)]
    pub(crate) fn stacks(&mut self) -> (OwnStack<'_>, Option<(&mut Graph, Option<Tops>)>) {
        let (slots, forking) = self.states.with_forking();
        let Some(forking) = forking else { return (OwnStack::new(slots, self.position), None) };
        let base = forking.resume(self.position).map_or(self.position, |stretch| stretch.base);
        (OwnStack::new(slots, base), Some((&mut forking.graph, forking.stretch.map(|stretch| stretch.tops))))
    }

    /// As a probe of one stack, on all stacks. Where those pass a limit, it says that the terminal fits: the parser
    /// will then pass that limit too, which is a truer error than a wrong token.
    #[inline(never)]
    pub(in crate::engine) fn probe_graph(self, first: Option<Terminal>, terminal: Terminal) -> (bool, State) {
        let (Self { tables, states, position }, unknown) = (self, (true, State(0)));
        let (slots, Some(forking)) = states.with_forking() else { return unknown };
        let Some(Stretch { base, mut tops, .. }) = forking.resume(position) else { return unknown };
        let (graph, base) = (&mut forking.graph, &OwnStack::new(slots, base));
        let mut terminals = first.into_iter().chain([terminal]).peekable();
        while let Some(Ok(reduced)) = terminals.next().map(|terminal| graph.reduce(tables, base, tops, (terminal, 0))) {
            match reduced {
                Reduced::Shifts(_) if terminals.peek().is_some() => match graph.shift(tables, base, 0) {
                    Ok(next) => tops = next,
                    Err(_) => break,
                },
                Reduced::Shifts(state) | Reduced::Accepts(state) => return (true, state),
                Reduced::Rejects(state) => return (false, state.unwrap_or(base.top)),
            }
        }
        unknown
    }

    /// The leading stack of a stretch, from its top down: for each symbol, the cell that it has led to, and the span of
    /// its first token. It ends where the parser's own stack goes on, whose position is given too.
    pub(in crate::engine) fn leading_stack(&self) -> Option<(Position, impl Iterator<Item = (u32, Span)>)> {
        let Forking { graph, stretch, tokens, .. } = self.states.forking.get()?;
        let Stretch { base, tops, .. } = (*stretch)?;
        let symbols = graph.first_path(tops.first).filter(|id| id.as_base().is_none()).map(|id| {
            let node = graph.node(id);
            (node.cell, tokens.get(graph.tokens_before(node.edge.under)).map_or(Span::default(), |token| token.span))
        });
        Some((base, symbols))
    }

    /// At most `count` of the stacks that are alive in a stretch, each as its last `height` cells from the top down.
    pub fn live_stacks(&mut self, count: usize, height: usize) -> Vec<Vec<u32>> {
        let (base, Some((graph, Some(tops)))) = self.stacks() else { return Vec::new() };
        let (mut stacks, mut pending) = (Vec::new(), Vec::from_iter(tops.iter().map(|top| (top, Vec::new()))));
        pending.reverse();
        while let Some((id, mut cells)) = pending.pop().filter(|_| stacks.len() < count) {
            cells.push(graph.cell(&base, id));
            match id.as_base() {
                _ if cells.len() == height => stacks.push(cells),
                Some(1) => stacks.push(cells),
                Some(_) => pending.push((id.pop_base(&base, 1), cells)),
                None => pending.extend(graph.nodes_under(id).map(|under| (under, cells.clone()))),
            }
        }
        stacks
    }
}
