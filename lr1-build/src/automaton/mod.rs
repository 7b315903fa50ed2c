//! Grammar to automaton: the collection of item sets, by one of five methods.

use crate::grammar::{EntryId, NonterminalId, ProductionId, TerminalId, TerminalSet};
use crate::index::{IdVec, id_type};

/// How the parser's states are constructed. Each accepts more grammars than the one before, but
/// `Minimal` and `Canonical` accept the same.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// LR(0): reduces without looking ahead.
    Lr0,
    /// SLR(1): reduces on the FOLLOW set of the left side.
    Slr,
    /// LALR(1), as Yacc: states with the same items are merged.
    Lalr,
    /// Behaves exactly as `Canonical`, at about the size of `Lalr`.
    #[default]
    Minimal,
    /// Canonical LR(1): no states are merged.
    Canonical,
}

impl Method {
    pub(crate) const ALL: [Self; 5] = [Self::Lr0, Self::Slr, Self::Lalr, Self::Minimal, Self::Canonical];

    /// As in `%method` and `--method`.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Lr0 => "lr0",
            Self::Slr => "slr",
            Self::Lalr => "lalr",
            Self::Minimal => "minimal",
            Self::Canonical => "canonical",
        }
    }
}

id_type! {
    /// A state of the automaton, and its row in the table.
    StateId
}
id_type! {
    /// An LR(0) kernel, which several states may share.
    KernelId
}

/// A production with a dot before the symbol at `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProductionId,
    pub(crate) dot: u32,
}

/// What every method gives. Conflicts are not settled yet.
#[derive(Clone, Debug)]
pub(crate) struct Automaton {
    /// The items of each, sorted.
    pub(crate) kernels: IdVec<KernelId, Vec<Item>>,
    pub(crate) states: IdVec<StateId, State>,
    pub(crate) starts: IdVec<EntryId, StateId>,
}

#[derive(Clone, Debug)]
pub(crate) struct State {
    pub(crate) kernel: KernelId,
    /// Sorted by terminal.
    pub(crate) shifts: Vec<(TerminalId, StateId)>,
    /// Sorted by nonterminal.
    pub(crate) gotos: Vec<(NonterminalId, StateId)>,
    /// The complete items and their lookaheads, sorted by production. `S' → S` is among them.
    pub(crate) reductions: Vec<(ProductionId, TerminalSet)>,
}
