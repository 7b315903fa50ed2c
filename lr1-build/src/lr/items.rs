//! LR(0) items, and the two operations on sets of them: [`closure`] and [`goto`].
//!
//! A set of items is known by its *kernel*: the items whose dot is not at the start, or `S' → • S`. Its closure adds
//! the *initial items* `B → • γ` of each nonterminal `B` that stands after a dot.
//!
//! The initial items of a nonterminal always come together, so they are sorted by their first symbol once, into
//! [`InitialGroup`]s, and a closure takes them in a group at a time.

use crate::base::collections::{BitSet, FastMap, Id, IdVec, ListInterner, Word, id_type};
use crate::grammar::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// A production with a dot before the symbol at `dot`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Item {
    pub(crate) production: ProductionId,
    pub(crate) dot: u32,
}

impl Item {
    /// The item with the dot at the start.
    pub(crate) fn initial(production: ProductionId) -> Self {
        Self { production, dot: 0 }
    }

    /// The item with the dot at the end.
    pub(crate) fn complete(grammar: &Grammar, production: ProductionId) -> Self {
        Self { production, dot: grammar.productions[production].rhs.len() as u32 }
    }

    /// The symbol after the dot.
    pub(crate) fn next(self, grammar: &Grammar) -> Option<Symbol> {
        grammar.productions[self.production].rhs.get(self.dot as usize).copied()
    }

    /// The item with its dot moved over one symbol.
    fn advanced(self) -> Self {
        Self { dot: self.dot + 1, ..self }
    }
}

impl Word for Item {
    #[inline(always)]
    fn word(self) -> u64 {
        (self.production.0 as u64) << 32 | self.dot as u64
    }
}

/// CLOSURE: the items of `kernel`, and for each item `A → α • B β` among the result all the items `B → • γ`.
///
/// The result overwrites `buffer`, which comes from [`Closure::buffer`].
pub(crate) fn closure<'c, 'g>(kernel: &[Item], buffer: &'c mut Closure<'g>) -> &'c Closure<'g> {
    buffer.clear();
    for &item in kernel {
        buffer.add_kernel_item(item);
    }
    // The list grows as the items that are added put a dot before further nonterminals.
    let mut done = 0;
    while let Some(&nonterminal) = buffer.nonterminals.get(done) {
        buffer.add_initial_items(nonterminal);
        done += 1;
    }
    buffer
}

/// GOTO: the kernel with an item `A → α X • β` for each item `A → α • X β` of `closure`, where `X` is `symbol`.
///
/// [`closure`] has already moved each dot as it added the item, and has sorted the results by symbol, so this only
/// finds their kernel. `symbol` must stand after some dot of `closure`. A new kernel is added to `kernels`.
#[inline(always)]
pub(crate) fn goto(closure: &Closure<'_>, symbol: Symbol, kernels: &mut Kernels) -> KernelId {
    let Advanced { group, others } = closure.advanced.of(symbol);
    let group = match *group {
        Some(id) if others.is_empty() => return kernels.intern_group(id, &closure.initial),
        Some(id) => closure.initial.groups[id].advanced.as_slice(),
        None => &[],
    };
    kernels.intern_union(group, others)
}

/// A closed set of items, sorted by the symbol after the dot.
pub(crate) struct Closure<'g> {
    grammar: &'g Grammar,
    initial: InitialItems,
    kernel: Vec<Item>,
    /// The nonterminals whose initial items are in the set, in the order in which a dot first stood before them.
    nonterminals: Vec<NonterminalId>,
    /// The productions whose dot is at the end, in no particular order.
    pub(crate) complete: Vec<ProductionId>,
    /// The other items, with the dot moved over the symbol after it.
    pub(crate) advanced: BySymbol,
}

/// The items of a closure that have a symbol after the dot, by that symbol.
pub(crate) struct BySymbol {
    /// The nonterminals that stand after a dot.
    pub(crate) nonterminals: BitSet<NonterminalId>,
    /// The terminals that stand after a dot.
    pub(crate) terminals: TerminalSet,
    /// An entry of these two is left over from an earlier closure unless its symbol is in the sets above.
    over_nonterminal: IdVec<NonterminalId, Advanced>,
    over_terminal: IdVec<TerminalId, Advanced>,
}

/// The items that have one symbol after the dot, with the dot already moved over it.
#[derive(Clone, Default)]
struct Advanced {
    /// The first to be added, if that was a group. It is often alone, and [`goto`] then needs no hash look-up.
    group: Option<GroupId>,
    others: Vec<Item>,
}

impl<'g> Closure<'g> {
    /// Makes room for any closure in `grammar`. This takes time in proportion to the grammar, so reuse the buffer.
    pub(crate) fn buffer(grammar: &'g Grammar) -> Self {
        let advanced = BySymbol {
            nonterminals: BitSet::new(grammar.nonterminals.len()),
            terminals: grammar.terminal_set(),
            over_nonterminal: vec![Advanced::default(); grammar.nonterminals.len()].into(),
            over_terminal: vec![Advanced::default(); grammar.terminals.len()].into(),
        };
        let initial = InitialItems::new(grammar);
        Self { grammar, initial, kernel: Vec::new(), nonterminals: Vec::new(), complete: Vec::new(), advanced }
    }

    /// The kernel, and then the initial items of each nonterminal in the order in which a dot first stands before it.
    pub(crate) fn items(&self) -> impl Iterator<Item = Item> {
        let productions = self.nonterminals.iter().flat_map(|&id| &self.grammar.nonterminals[id].productions);
        self.kernel.iter().copied().chain(productions.copied().map(Item::initial))
    }

    fn clear(&mut self) {
        self.kernel.clear();
        self.nonterminals.clear();
        self.complete.clear();
        self.advanced.nonterminals.clear();
        self.advanced.terminals.clear();
    }

    fn add_kernel_item(&mut self, item: Item) {
        self.kernel.push(item);
        let Some(symbol) = item.next(self.grammar) else { return self.complete.push(item.production) };
        self.advanced.entry(symbol, &mut self.nonterminals).0.others.push(item.advanced());
    }

    fn add_initial_items(&mut self, nonterminal: NonterminalId) {
        let of_nonterminal = &self.initial.of[nonterminal];
        self.complete.extend_from_slice(&of_nonterminal.empty_productions);
        for &(symbol, group) in &of_nonterminal.groups {
            match self.advanced.entry(symbol, &mut self.nonterminals) {
                (entry, true) => entry.group = Some(group),
                (entry, false) => entry.others.extend_from_slice(&self.initial.groups[group].advanced),
            }
        }
    }
}

impl BySymbol {
    #[inline(always)]
    fn of(&self, symbol: Symbol) -> &Advanced {
        match symbol {
            Symbol::Nonterminal(id) => &self.over_nonterminal[id],
            Symbol::Terminal(id) => &self.over_terminal[id],
        }
    }

    /// Returns the entry of `symbol`, and whether it is new. A new nonterminal is also pushed on `nonterminals`.
    #[inline(always)]
    fn entry(&mut self, symbol: Symbol, nonterminals: &mut Vec<NonterminalId>) -> (&mut Advanced, bool) {
        let (entry, is_new) = match symbol {
            Symbol::Nonterminal(id) => (&mut self.over_nonterminal[id], self.nonterminals.insert(id)),
            Symbol::Terminal(id) => (&mut self.over_terminal[id], self.terminals.insert(id)),
        };
        if is_new {
            entry.group = None;
            entry.others.clear();
            if let Symbol::Nonterminal(id) = symbol {
                nonterminals.push(id);
            }
        }
        (entry, is_new)
    }
}

id_type! {
    /// An [`InitialGroup`].
    GroupId
}

/// The initial items of one nonterminal that have the same symbol after the dot.
struct InitialGroup {
    /// The items with the dot moved over that symbol, sorted.
    advanced: Vec<Item>,
}

/// The initial items of every nonterminal.
struct InitialItems {
    groups: IdVec<GroupId, InitialGroup>,
    of: IdVec<NonterminalId, InitialItemsOf>,
}

#[derive(Default)]
struct InitialItemsOf {
    /// Each group with its symbol, in the order of their first productions.
    groups: Vec<(Symbol, GroupId)>,
    empty_productions: Vec<ProductionId>,
}

impl InitialItems {
    fn new(grammar: &Grammar) -> Self {
        let (mut groups, mut of) = (IdVec::new(), IdVec::new());
        let mut group_on = FastMap::default();
        for nonterminal in grammar.nonterminals.iter() {
            let mut own = InitialItemsOf::default();
            group_on.clear();
            for &production in &nonterminal.productions {
                let item = Item::initial(production);
                let Some(symbol) = item.next(grammar) else {
                    own.empty_productions.push(production);
                    continue;
                };
                let group = *group_on.entry(symbol).or_insert_with(|| {
                    let group = groups.push(InitialGroup { advanced: Vec::new() });
                    own.groups.push((symbol, group));
                    group
                });
                groups[group].advanced.push(item.advanced());
            }
            of.push(own);
        }
        Self { groups, of }
    }
}

id_type! {
    /// An LR(0) kernel, which several states may share.
    KernelId
}

/// The distinct kernels found so far, numbered in the order in which they were found.
pub(crate) struct Kernels {
    lists: ListInterner<Item>,
    /// For each group, the kernel that consists of just its advanced items, once that has been found.
    of_group: IdVec<GroupId, Option<KernelId>>,
    scratch: Vec<Item>,
}

impl Kernels {
    /// Makes an empty collection, for the gotos of closures in `buffer`.
    pub(crate) fn new(buffer: &Closure<'_>) -> Self {
        let of_group = vec![None; buffer.initial.groups.len()].into();
        Self { lists: ListInterner::new(), of_group, scratch: Vec::new() }
    }

    /// Returns the number of the kernel with these items, which must be sorted.
    pub(crate) fn intern(&mut self, items: &[Item]) -> KernelId {
        KernelId(self.lists.intern(items).0)
    }

    pub(crate) fn items(&self, kernel: KernelId) -> &[Item] {
        self.lists.get(kernel.index())
    }

    pub(crate) fn len(&self) -> usize {
        self.lists.len()
    }

    /// The memory in use.
    pub(crate) fn bytes(&self) -> usize {
        self.lists.bytes()
    }

    #[inline(always)]
    fn intern_group(&mut self, group: GroupId, initial: &InitialItems) -> KernelId {
        if let Some(known) = self.of_group[group] {
            return known;
        }
        let kernel = self.intern(&initial.groups[group].advanced);
        self.of_group[group] = Some(kernel);
        kernel
    }

    fn intern_union(&mut self, first: &[Item], second: &[Item]) -> KernelId {
        self.scratch.clear();
        self.scratch.extend_from_slice(first);
        self.scratch.extend_from_slice(second);
        self.scratch.sort_unstable_by_key(|item| item.word());
        KernelId(self.lists.intern(&self.scratch).0)
    }
}
