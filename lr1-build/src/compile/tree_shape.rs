//! `%tree`: which kind of node each terminal and each reduction makes.

use std::collections::HashMap;

use super::cells::CellBuf;
use super::pack::Packed;
use crate::base::collections::{Id, IdVec, id_type};
use crate::grammar::{EntryId, Grammar, NonterminalId, Origin, TerminalId};

id_type! {
    /// A kind of node, by its number in the generated enum `SyntaxKind`.
    KindId
}

/// An owned `Kinds` of the runtime. The kinds are the rules, then the terminals that an input can hold, then white
/// space, comments and errors.
pub(crate) struct TreeShape {
    /// The rules' names. All instances of a rule with parameters are one kind.
    pub(crate) rules: IdVec<KindId, String>,
    pub(crate) whitespace: KindId,
    pub(crate) of_terminal: CellBuf,
    /// A reduction that makes no node has the number after the last kind's.
    pub(crate) of_reduction: CellBuf,
    pub(crate) roots: IdVec<EntryId, KindId>,
}

impl TreeShape {
    pub(super) fn new(grammar: &Grammar, parser: &Packed) -> Self {
        let (mut rules, mut by_name) = (IdVec::new(), HashMap::new());
        let mut of_rule = IdVec::<NonterminalId, Option<KindId>>::new();
        for nonterminal in grammar.nonterminals.iter() {
            let name = nonterminal.name.split('<').next().filter(|_| nonterminal.origin == Origin::Rule);
            of_rule.push(name.map(|name| *by_name.entry(name).or_insert_with(|| rules.push(name.to_owned()))));
        }
        let whitespace = KindId::new(rules.len() + grammar.input_terminals().count());
        let (error, no_node) = (KindId(whitespace.0 + 2), whitespace.0 + 3);

        let mut of_terminal = IdVec::<TerminalId, _>::from(vec![error.0; grammar.terminals.len()]);
        for (id, kind) in grammar.input_terminals().zip(rules.len() as u32..) {
            of_terminal[id] = kind;
        }
        let of_production = |&id| of_rule[grammar.productions[id].lhs].map_or(no_node, |kind| kind.0);
        let of_reduction: Vec<_> = parser.reductions.iter().map(of_production).collect();
        Self {
            rules,
            whitespace,
            of_terminal: CellBuf::new(&of_terminal),
            of_reduction: CellBuf::new(&of_reduction),
            roots: grammar.entries.iter().map(|entry| of_rule[entry.rule].unwrap_or(error)).collect(),
        }
    }
}
