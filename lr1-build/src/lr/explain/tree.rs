//! Derivation trees, and whether the table allows one.

use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};
use crate::lr::automaton::StateId;
use crate::lr::table::{Action, Table};

/// A derivation around a conflict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Tree {
    Token(TerminalId),
    /// The place where the parser has to choose.
    Dot,
    /// A nonterminal that is not derived yet, or whose shortest sentence is too long to show.
    Unexpanded(NonterminalId),
    Node {
        production: ProductionId,
        children: Vec<Tree>,
        /// Whether any other derivation of the nonterminal would serve as well.
        is_filler: bool,
    },
}

impl Tree {
    pub(super) fn leaf(symbol: Symbol) -> Self {
        match symbol {
            Symbol::Terminal(id) => Self::Token(id),
            Symbol::Nonterminal(id) => Self::Unexpanded(id),
        }
    }

    pub(crate) fn children(&self) -> &[Self] {
        if let Self::Node { children, .. } = self { children } else { &[] }
    }

    pub(crate) fn name<'g>(&self, grammar: &'g Grammar) -> &'g str {
        match *self {
            Self::Token(id) => &grammar.terminals[id].name,
            Self::Dot => "•",
            Self::Unexpanded(id) => &grammar.nonterminals[id].name,
            Self::Node { production, .. } => &grammar.nonterminals[grammar.productions[production].lhs].name,
        }
    }

    pub(super) fn post_order<'t>(&'t self, out: &mut Vec<&'t Self>) {
        for child in self.children() {
            child.post_order(out);
        }
        out.push(self);
    }

    pub(crate) fn leaves(&self) -> Vec<&Self> {
        let mut nodes = Vec::new();
        self.post_order(&mut nodes);
        nodes.retain(|node| !matches!(node, Self::Node { .. }));
        nodes
    }

    /// The productions that it uses, each as often as it does, in rising order.
    pub(super) fn productions(&self) -> Vec<ProductionId> {
        let mut nodes = Vec::new();
        self.post_order(&mut nodes);
        let production = |node: &Self| if let Self::Node { production, .. } = node { Some(*production) } else { None };
        let mut productions: Vec<_> = nodes.into_iter().filter_map(production).collect();
        productions.sort();
        productions
    }

    pub(super) fn leaves_mut<'t>(&'t mut self, out: &mut Vec<&'t mut Self>) {
        match self {
            Self::Node { children, .. } => {
                for child in children.iter_mut() {
                    child.leaves_mut(out);
                }
            }
            leaf => out.push(leaf),
        }
    }

    /// The leaves' names. The end of input shows only right after the dot.
    pub(crate) fn sentence(&self, grammar: &Grammar) -> String {
        let mut leaves = self.leaves();
        if !matches!(leaves[..], [.., Self::Dot, _]) {
            leaves.pop();
        }
        leaves.iter().map(|leaf| leaf.name(grammar)).collect::<Vec<_>>().join(" ")
    }

    /// Checks that the parser can build this tree from `start`, if it may take any action of a conflict that remains.
    /// The error is the number of leaves that it gets past.
    pub(super) fn run(&self, grammar: &Grammar, table: &Table, start: StateId) -> Result<(), usize> {
        let mut steps = Vec::new();
        self.post_order(&mut steps);
        // The root is `S' → S $`, which accepts in place of shifting and reducing.
        steps.pop();
        let leaves = self.leaves();
        let (mut stack, mut read) = (vec![start], 0);
        for step in steps {
            let state = stack[stack.len() - 1];
            let next = match *step {
                Self::Dot => None,
                Self::Unexpanded(id) => Some(table.goto(state, id).ok_or(read)?),
                Self::Token(id) => match table.action(state, id) {
                    Action::Shift(next) => Some(next),
                    Action::Accept => None,
                    _ => return Err(read),
                },
                Self::Node { production, .. } => {
                    let ahead = leaves[read..].iter().find(|leaf| ***leaf != Self::Dot);
                    if matches!(ahead, Some(Self::Token(id)) if !may_reduce(table, state, *id, production)) {
                        return Err(read);
                    }
                    let production = &grammar.productions[production];
                    stack.truncate(stack.len().saturating_sub(production.rhs.len()));
                    stack.push(table.goto(*stack.last().ok_or(read)?, production.lhs).ok_or(read)?);
                    continue;
                }
            };
            stack.extend(next);
            read += 1;
        }
        Ok(())
    }
}

/// Whether precedence has left this reduction in its cell, as the winner or as part of a conflict.
pub(super) fn may_reduce(table: &Table, state: StateId, terminal: TerminalId, production: ProductionId) -> bool {
    match table.conflicts.binary_search_by_key(&(state, terminal), |conflict| (conflict.state, conflict.terminal)) {
        Ok(index) => table.conflicts[index].reductions.contains(&production),
        Err(_) => table.action(state, terminal) == Action::Reduce(production),
    }
}
