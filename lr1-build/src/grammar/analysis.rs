//! Nullable, FIRST and FOLLOW, over the useful productions.

use super::{Grammar, NonterminalId, Production, Symbol, TerminalId, TerminalSet};
use crate::base::collections::{BitSet, Digraph, IdVec};

/// What the constructions need to know of each nonterminal.
#[derive(Debug)]
pub(crate) struct Analysis {
    /// The nonterminals that derive the empty sentence.
    pub(crate) nullable: BitSet<NonterminalId>,
    /// FIRST: the terminals that each nonterminal can begin with.
    pub(crate) first: IdVec<NonterminalId, TerminalSet>,
    /// FOLLOW: the terminals that can come after each nonterminal.
    pub(crate) follow: IdVec<NonterminalId, TerminalSet>,
    /// The nonterminals on a cycle `A ⇒+ A`, and each nullable `E` that hides a left recursion `A ⇒+ E … A β`.
    /// A parser that reduces for ever reduces to one of these again and again.
    pub(crate) looping: BitSet<NonterminalId>,
}

impl Analysis {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let nullable = nullable(grammar);
        let first = first(grammar, &nullable);
        let follow = follow(grammar, &nullable, &first);
        let looping = looping(grammar, &nullable);
        Self { nullable, first, follow, looping }
    }

    /// Adds FIRST of `symbols` to `set`, and returns whether they are all nullable.
    pub(crate) fn add_first(&self, symbols: &[Symbol], set: &mut TerminalSet) -> bool {
        for &symbol in symbols {
            match symbol {
                Symbol::Terminal(terminal) => set.insert(terminal),
                Symbol::Nonterminal(id) => set.union_with(&self.first[id]),
            };
            if !is_nullable(&self.nullable, symbol) {
                return false;
            }
        }
        true
    }
}

impl Grammar {
    /// Whether there is a cycle `A ⇒+ A`, or left recursion behind nullable symbols. Without
    /// these every run of reductions ends, whatever the table says.
    pub(crate) fn may_reduce_for_ever(&self) -> bool {
        !looping(self, &nullable(self)).is_empty()
    }

    /// The productions by which a nonterminal derives itself, `A ⇒+ A`, and nothing else.
    pub(crate) fn cycles(&self) -> Vec<&Production> {
        cycles(self, &nullable(self))
    }
}

/// The productions that take part in some sentence.
fn useful(grammar: &Grammar) -> Vec<&Production> {
    let ids = grammar.nonterminals.iter().flat_map(|nonterminal| &nonterminal.productions);
    ids.map(|&id| &grammar.productions[id]).collect()
}

fn is_nullable(nullable: &BitSet<NonterminalId>, symbol: Symbol) -> bool {
    matches!(symbol, Symbol::Nonterminal(id) if nullable.contains(id))
}

/// The symbols that a derivation of `rhs` can begin in: all up to and including the first that is not nullable.
fn left_corners<'a>(nullable: &BitSet<NonterminalId>, rhs: &'a [Symbol]) -> &'a [Symbol] {
    rhs.iter().position(|&symbol| !is_nullable(nullable, symbol)).map_or(rhs, |last| &rhs[..=last])
}

/// Finds the nullable nonterminals, in time linear in the size of the grammar.
pub(crate) fn nullable(grammar: &Grammar) -> BitSet<NonterminalId> {
    let productions = useful(grammar);
    let mut uses: IdVec<NonterminalId, Vec<usize>> = vec![Vec::new(); grammar.nonterminals.len()].into();
    // For each production, this counts the symbols that are not yet known to be nullable.
    let mut unknown = Vec::with_capacity(productions.len());
    let mut found = Vec::new();
    for (index, production) in productions.iter().enumerate() {
        unknown.push(production.rhs.len());
        if production.rhs.is_empty() {
            found.push(production.lhs);
        }
        for &symbol in &production.rhs {
            let Symbol::Nonterminal(id) = symbol else { break };
            uses[id].push(index);
        }
    }
    let mut nullable = BitSet::new(grammar.nonterminals.len());
    while let Some(id) = found.pop() {
        if nullable.insert(id) {
            for &index in &uses[id] {
                unknown[index] -= 1;
                if unknown[index] == 0 {
                    found.push(productions[index].lhs);
                }
            }
        }
    }
    nullable
}

fn first(grammar: &Grammar, nullable: &BitSet<NonterminalId>) -> IdVec<NonterminalId, TerminalSet> {
    let mut first: IdVec<_, _> = vec![grammar.terminal_set(); grammar.nonterminals.len()].into();
    let mut includes = Vec::new();
    for Production { lhs, rhs, .. } in useful(grammar) {
        for &symbol in left_corners(nullable, rhs) {
            match symbol {
                Symbol::Terminal(terminal) => _ = first[*lhs].insert(terminal),
                Symbol::Nonterminal(id) => includes.push((lhs.0, id.0)),
            }
        }
    }
    Digraph::new(first.len(), &includes).close(&mut first);
    first
}

fn follow(
    grammar: &Grammar,
    nullable: &BitSet<NonterminalId>,
    first: &IdVec<NonterminalId, TerminalSet>,
) -> IdVec<NonterminalId, TerminalSet> {
    let mut follow: IdVec<_, _> = vec![grammar.terminal_set(); grammar.nonterminals.len()].into();
    for entry in grammar.entries.iter() {
        follow[grammar.productions[entry.production].lhs].insert(TerminalId::END);
    }
    let mut includes = Vec::new();
    for Production { lhs, rhs, .. } in useful(grammar) {
        // Going from right to left, `after` is FIRST of the symbols already passed.
        let (mut after, mut can_be_last) = (grammar.terminal_set(), true);
        for &symbol in rhs.iter().rev() {
            if let Symbol::Nonterminal(id) = symbol {
                follow[id].union_with(&after);
                if can_be_last {
                    includes.push((id.0, lhs.0));
                }
            }
            if !is_nullable(nullable, symbol) {
                after.clear();
                can_be_last = false;
            }
            match symbol {
                Symbol::Terminal(terminal) => after.insert(terminal),
                Symbol::Nonterminal(id) => after.union_with(&first[id]),
            };
        }
    }
    Digraph::new(follow.len(), &includes).close(&mut follow);
    follow
}

fn cycles<'g>(grammar: &'g Grammar, nullable: &BitSet<NonterminalId>) -> Vec<&'g Production> {
    // There is an edge from A to B for each `A → α B β` with α and β nullable.
    let (mut edges, mut productions) = (Vec::new(), Vec::new());
    for production @ Production { lhs, rhs, .. } in useful(grammar) {
        if !matches!(rhs.first(), Some(Symbol::Nonterminal(_))) {
            continue;
        }
        let last_not_nullable = rhs.iter().rposition(|&symbol| !is_nullable(nullable, symbol));
        for &symbol in left_corners(nullable, rhs).iter().skip(last_not_nullable.unwrap_or(0)) {
            let Symbol::Nonterminal(id) = symbol else { break };
            edges.push((lhs.0, id.0));
            productions.push(production);
        }
    }
    let component = Digraph::new(grammar.nonterminals.len(), &edges).components().of;
    let mut edges = edges.into_iter();
    productions.retain(|_| edges.next().is_some_and(|(from, to)| component[from as usize] == component[to as usize]));
    productions
}

/// Finds [`Analysis::looping`].
fn looping(grammar: &Grammar, nullable: &BitSet<NonterminalId>) -> BitSet<NonterminalId> {
    // `corners` has an edge from A to B for each `A → α B β` with α nullable. `hidden` has those whose α is not empty,
    // each with the first symbol of α.
    let (mut corners, mut hidden) = (Vec::new(), Vec::new());
    for Production { lhs, rhs, .. } in useful(grammar) {
        for (position, &symbol) in left_corners(nullable, rhs).iter().enumerate() {
            let Symbol::Nonterminal(id) = symbol else { break };
            corners.push((lhs.0, id.0));
            if position > 0 {
                hidden.push((lhs.0, id.0, rhs[0]));
            }
        }
    }
    let count = grammar.nonterminals.len();
    let mut looping = BitSet::new(count);
    for production in cycles(grammar, nullable) {
        looping.insert(production.lhs);
    }
    let component = Digraph::new(count, &corners).components().of;
    for (from, to, first) in hidden {
        if let Symbol::Nonterminal(id) = first
            && component[from as usize] == component[to as usize]
        {
            looping.insert(id);
        }
    }
    looping
}
