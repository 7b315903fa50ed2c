//! Interned lists of symbols, so that a configuration of the search is a few numbers.

use crate::base::collections::{HashIndex, Id, IdVec, Word, id_type, mix};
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
    /// This finds a link by its head and tail.
    index: HashIndex,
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
            let (head_word, tail_word) = (head.word(), tail.word());
            let (number, is_new) = self.index.find_or_add(mix(mix(1, head_word), tail_word), |known| {
                let link = &self.links[ListId::new(known)];
                link.head.word() == head_word && link.tail.word() == tail_word
            });
            if is_new {
                self.links.push(Link { head, tail, weight: self.weight(tail) + weigh(head) });
            }
            tail = Some(ListId(number));
        }
        tail
    }
}

impl Word for Symbol {
    #[inline(always)]
    fn word(self) -> u64 {
        match self {
            Self::Terminal(id) => id.word() * 2,
            Self::Nonterminal(id) => id.word() * 2 + 1,
        }
    }
}
