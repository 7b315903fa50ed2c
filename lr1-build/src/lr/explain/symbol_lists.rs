//! Interned lists of symbols, so that a configuration of the search is a few numbers.

use crate::base::collections::{FastMap, IdVec, id_type};
use crate::grammar::Symbol;

id_type! {
    /// An interned list.
    ListId
}

/// A linked list of symbols, in which `None` is the empty list. Equal lists have equal ids.
pub(super) type SymbolList = Option<ListId>;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) head: Symbol,
    pub(super) tail: SymbolList,
    /// The sum of the weights of all symbols from here on.
    pub(super) weight: u32,
}

#[derive(Default)]
pub(super) struct SymbolLists {
    pub(super) links: IdVec<ListId, Link>,
    ids: FastMap<(Symbol, SymbolList), ListId>,
}

impl SymbolLists {
    pub(super) fn weight(&self, list: SymbolList) -> u32 {
        list.map_or(0, |id| self.links[id].weight)
    }

    /// Returns the list of `symbols` followed by `tail`.
    pub(super) fn prepend(
        &mut self,
        symbols: &[Symbol],
        mut tail: SymbolList,
        weigh: impl Fn(Symbol) -> u32,
    ) -> SymbolList {
        for &head in symbols.iter().rev() {
            let link = Link { head, tail, weight: self.weight(tail) + weigh(head) };
            tail = Some(*self.ids.entry((head, tail)).or_insert_with(|| self.links.push(link)));
        }
        tail
    }
}
