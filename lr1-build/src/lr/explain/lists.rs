//! Interned lists of symbols, so that a configuration of the search is a few numbers.

use std::collections::HashMap;

use crate::base::collections::{IdVec, id_type};
use crate::grammar::Symbol;

id_type! {
    /// An interned list.
    ListId
}

/// `None` is empty.
pub(super) type List = Option<ListId>;

#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) head: Symbol,
    pub(super) tail: List,
    /// The sum of the weights of all symbols from here on.
    pub(super) weight: u32,
}

#[derive(Default)]
pub(super) struct Lists {
    pub(super) links: IdVec<ListId, Link>,
    ids: HashMap<(Symbol, List), ListId>,
}

impl Lists {
    pub(super) fn weight(&self, list: List) -> u32 {
        list.map_or(0, |id| self.links[id].weight)
    }

    pub(super) fn prepend(&mut self, symbols: &[Symbol], mut tail: List, weigh: impl Fn(Symbol) -> u32) -> List {
        for &head in symbols.iter().rev() {
            let link = Link { head, tail, weight: self.weight(tail) + weigh(head) };
            tail = Some(*self.ids.entry((head, tail)).or_insert_with(|| self.links.push(link)));
        }
        tail
    }
}
