//! The shared packed parse forest: every way to derive each symbol that lies on a stack of the graph.

use alloc::vec::Vec;
use core::iter::successors;

use super::NodeId;

/// A token, or one derivation of a nonterminal. The first derivation also stands for the symbol, with all its others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct TreeId(u32);

/// A list of symbols from left to right. Lists share their tails.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct ListId(u32);

impl TreeId {
    const NONE: Self = Self(u32::MAX);
}

impl ListId {
    pub const EMPTY: Self = Self(u32::MAX);
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Tree {
    /// The reduction as the table encodes it, or [`Self::TOKEN`].
    pub reduction: u32,
    /// The right side, without its first symbols if those lie on the base. Their actions have run already.
    pub children: ListId,
    /// The node under its first symbol.
    pub under: NodeId,
    /// How many tokens of the stretch lie before its end.
    pub end: u32,
}

impl Tree {
    pub const TOKEN: u32 = u32::MAX;
}

/// The best derivation of a symbol.
#[derive(Clone, Copy, Debug)]
struct Choice {
    /// The sum of its preferences.
    score: i64,
    best: TreeId,
    /// Another derivation with the same score.
    rival: Option<TreeId>,
    /// The first symbol with a rival, among this one and those in `best`.
    tie: Option<TreeId>,
}

#[derive(Clone, Debug)]
pub(super) struct Forest {
    /// Each tree, with the next derivation of the same symbol.
    trees: Vec<(Tree, TreeId)>,
    /// The first symbol of each list, and the rest.
    lists: Vec<(TreeId, ListId)>,
    has_several_derivations: bool,
    /// By symbol, once [`Self::choose`] has run. It is empty if there was nothing to choose.
    choices: Vec<Option<Choice>>,
    /// Room for the walk in [`Self::choose`].
    pending: Vec<(TreeId, bool)>,
}

impl Forest {
    pub const fn new() -> Self {
        Self {
            trees: Vec::new(),
            lists: Vec::new(),
            has_several_derivations: false,
            choices: Vec::new(),
            pending: Vec::new(),
        }
    }

    /// The number of trees and of lists.
    #[inline(always)]
    pub fn sizes(&self) -> [usize; 2] {
        [self.trees.len(), self.lists.len()]
    }

    /// Forgets all that was added since it had these [`sizes`](Self::sizes).
    #[inline]
    pub fn truncate(&mut self, [trees, lists]: [usize; 2]) {
        self.trees.truncate(trees);
        self.lists.truncate(lists);
        self.choices.clear();
        self.has_several_derivations &= trees > 0;
    }

    #[inline(always)]
    pub fn tree(&self, id: TreeId) -> Tree {
        self.trees[id.0 as usize].0
    }

    /// Adds a symbol with one derivation.
    #[inline(always)]
    pub fn add(&mut self, tree: Tree) -> TreeId {
        self.trees.push((tree, TreeId::NONE));
        TreeId(self.trees.len() as u32 - 1)
    }

    /// Makes the derivations of `other` ones of `symbol`.
    #[inline]
    pub fn pack(&mut self, symbol: TreeId, other: TreeId) {
        let last = self.derivations(other).last().unwrap_or(other);
        self.trees[last.0 as usize].1 = core::mem::replace(&mut self.trees[symbol.0 as usize].1, other);
        self.has_several_derivations = true;
    }

    #[inline(always)]
    pub fn prepend(&mut self, first: TreeId, rest: ListId) -> ListId {
        self.lists.push((first, rest));
        ListId(self.lists.len() as u32 - 1)
    }

    #[inline(always)]
    pub fn split_first(&self, list: ListId) -> Option<(TreeId, ListId)> {
        (list != ListId::EMPTY).then(|| self.lists[list.0 as usize])
    }

    #[inline]
    pub fn symbols(&self, list: ListId) -> impl Iterator<Item = TreeId> + Clone {
        successors(self.split_first(list), |&(_, rest)| self.split_first(rest)).map(|(first, _)| first)
    }

    #[inline]
    fn derivations(&self, symbol: TreeId) -> impl Iterator<Item = TreeId> {
        successors(Some(symbol), |tree| Some(self.trees[tree.0 as usize].1).filter(|&next| next != TreeId::NONE))
    }

    #[inline(always)]
    fn choice(&self, symbol: TreeId) -> Option<Choice> {
        *self.choices.get(symbol.0 as usize)?
    }

    /// The derivation that [`Self::choose`] has chosen.
    #[inline(always)]
    pub fn best(&self, symbol: TreeId) -> Tree {
        self.tree(self.choice(symbol).map_or(symbol, |choice| choice.best))
    }

    /// Chooses the derivation with the greatest sum of preferences for each of `roots`, and for each symbol in them. If
    /// the result is not the only best one, it gives the first two derivations that tie.
    ///
    /// A sum has its maximum where each of its parts has, so a symbol's choice depends on nothing around it.
    #[inline]
    pub fn choose(&mut self, roots: ListId, preference: impl Fn(u32) -> i32) -> Option<[Tree; 2]> {
        if !self.has_several_derivations {
            return None;
        }
        self.choices.resize(self.trees.len(), None);
        let mut pending = core::mem::take(&mut self.pending);
        pending.extend(self.symbols(roots).map(|root| (root, false)));
        // This ends because the grammar has no cycle, so that no symbol is part of itself.
        while let Some((symbol, are_children_chosen)) = pending.pop() {
            if are_children_chosen {
                self.choices[symbol.0 as usize] = self.compare_derivations(symbol, &preference);
            } else if self.choice(symbol).is_none() && self.tree(symbol).reduction != Tree::TOKEN {
                pending.push((symbol, true));
                for derivation in self.derivations(symbol) {
                    pending.extend(self.symbols(self.tree(derivation).children).map(|child| (child, false)));
                }
            }
        }
        self.pending = pending;
        let tie = self.choice(self.symbols(roots).find_map(|root| self.choice(root)?.tie)?)?;
        Some([tie.best, tie.rival?].map(|id| self.tree(id)))
    }

    #[inline]
    fn compare_derivations(&self, symbol: TreeId, preference: impl Fn(u32) -> i32) -> Option<Choice> {
        let on_its_own = |id: TreeId| {
            let tree = self.tree(id);
            let alone = Choice { score: preference(tree.reduction).into(), best: id, rival: None, tie: None };
            let children = self.symbols(tree.children).filter_map(|child| self.choice(child));
            children.fold(alone, |sum, child| Choice {
                score: sum.score + child.score,
                tie: sum.tie.or(child.tie),
                ..sum
            })
        };
        self.derivations(symbol).map(on_its_own).reduce(|best, next| match next.score.cmp(&best.score) {
            core::cmp::Ordering::Greater => next,
            core::cmp::Ordering::Equal => Choice { rival: Some(next.best), tie: Some(symbol), ..best },
            core::cmp::Ordering::Less => best,
        })
    }
}
