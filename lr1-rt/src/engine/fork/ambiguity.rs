//! From two derivations that tie to the error.
//!
//! Where the table bypasses unit productions, two parses may come together only in a larger symbol than the ambiguous
//! one. So the error is about the place where they really part, which is the same with every layout of the tables.

use super::forest::{Forest, Tree};
use crate::base::Span;
use crate::engine::{ForkRoom, Parser, Position, Tables};
use crate::errors::Ambiguity;

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    /// The ambiguity for a tie in a stretch that has started at `base`.
    #[cold]
    #[inline(never)]
    pub(super) fn ambiguity(&self, mut trees: [Tree; 2], base: Position) -> Option<Ambiguity> {
        let (forking, tables) = (self.states.forking.get()?, self.tables);
        let (forest, id) = (&forking.graph.forest, |tree: Tree| tables.parse_table().reduction(tree.reduction).id);
        let name = |tree| tables.vocabulary().productions[id(tree) as usize];
        loop {
            for tree in &mut trees {
                while let Some(child) = only_child(forest, *tree).filter(|_| name(*tree).is_empty()) {
                    *tree = child;
                }
            }
            let Some(children) = differing_children(forest, trees).filter(|_| id(trees[0]) == id(trees[1])) else {
                break;
            };
            trees = children;
        }
        trees.sort_unstable_by_key(|&tree| name(tree));
        let Tree { under, end, .. } = trees[0];
        let last = forking.tokens[..end as usize].last();
        let end = last.map_or(forking.last_end, |token| token.span.end);
        let first = match under.as_base().filter(|&stack| stack <= base.depth) {
            Some(depth) => self.states.span(depth),
            None => forking.tokens.get(forking.graph.tokens_before(under)).map(|token| token.span),
        };
        let span = Span::new(first.map_or(end, |first| first.start.min(end)), end);
        Some(Ambiguity { span, reductions: trees.map(id) })
    }
}

/// The derivation of the one nonterminal in `tree`.
fn only_child(forest: &Forest, tree: Tree) -> Option<Tree> {
    Some(forest.best(forest.split_first(tree.children)?.0)).filter(|child| child.reduction != Tree::TOKEN)
}

/// If the two trees cut their text into the same pieces, the first two nonterminals that differ.
fn differing_children(forest: &Forest, trees: [Tree; 2]) -> Option<[Tree; 2]> {
    let [first, second] = trees.map(|tree| forest.symbols(tree.children));
    let end = |symbol| forest.tree(symbol).end;
    if !first.clone().map(end).eq(second.clone().map(end)) {
        return None;
    }
    let (first, second) = first.zip(second).find(|(first, second)| first != second)?;
    Some([first, second].map(|symbol| forest.best(symbol)))
        .filter(|pair| pair.iter().all(|it| it.reduction != Tree::TOKEN))
}
