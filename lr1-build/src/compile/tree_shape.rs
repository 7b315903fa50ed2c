//! `%tree` and `%tokenize`: which kind of node each terminal, each skip and each reduction makes.

use std::collections::HashMap;

use lr1_rt::internals::Shape;

use super::cells::CellBuf;
use super::lexer::LexerTables;
use super::pack::Packed;
use crate::base::collections::{Id, IdVec, distinct, id_type};
use crate::front::expand::Expanded;
use crate::grammar::view::{Addition, View, ViewTypeId};
use crate::grammar::{EntryId, Grammar, Origin, ProductionId, TerminalId};

id_type! {
    /// A kind of node, by its number in the generated enum `SyntaxKind`.
    KindId
}

/// An owned [`Shape`]. The kinds are the nodes, then the terminals that an input can hold, then white space, comments and
/// errors, and then the skips that have names.
pub(crate) struct TreeShape {
    /// In a plain tree these are the rules, where all instances of a rule with parameters are one kind. With a view they are
    /// its structs, and the enums that are entry points, for a root that is left unfinished.
    pub(crate) nodes: IdVec<KindId, String>,
    pub(crate) skips: Vec<String>,
    pub(crate) roots: IdVec<EntryId, KindId>,
    pub(crate) view: Option<View>,
    /// The kind of each type of the view that has one.
    pub(crate) kind_of: HashMap<ViewTypeId, KindId>,
    whitespace: u32,
    of_terminal: CellBuf,
    of_reduction: CellBuf,
    of_skip: CellBuf,
    implies_blanks: bool,
    rows: CellBuf,
    slots: CellBuf,
}

/// The kinds of a tree's nodes.
struct Nodes {
    names: IdVec<KindId, String>,
    kind_of: HashMap<ViewTypeId, KindId>,
    of_production: IdVec<ProductionId, Option<KindId>>,
    roots: IdVec<EntryId, KindId>,
}

impl Nodes {
    fn of_rules(grammar: &Grammar) -> Self {
        let (mut names, mut by_name) = (IdVec::new(), HashMap::new());
        let of_rule = grammar.nonterminals.iter().map(|nonterminal| {
            let name = (nonterminal.origin == Origin::Rule).then(|| nonterminal.rule_name())?;
            Some(*by_name.entry(name).or_insert_with(|| names.push(name.to_owned())))
        });
        let of_rule: Vec<_> = of_rule.collect();
        let of_production = grammar.productions.iter().map(|production| of_rule[production.lhs.index()]).collect();
        let roots = grammar.entries.iter().filter_map(|entry| of_rule[entry.rule.index()]).collect();
        Self { names, kind_of: HashMap::new(), of_production, roots }
    }

    fn of_view(view: &View) -> Self {
        let (mut names, has_kind) = (IdVec::new(), |id| view.types[id].variants.is_none() || view.roots.contains(&id));
        let kinds = view.types.enumerate().filter(|&(id, _)| has_kind(id));
        let kind_of: HashMap<_, _> = kinds.map(|(id, ty)| (id, names.push(ty.name.clone()))).collect();
        let of_production =
            view.additions.iter().map(|it| if let Addition::Node(id) = it { Some(kind_of[id]) } else { None });
        Self {
            names,
            of_production: of_production.collect(),
            roots: view.roots.iter().map(|id| kind_of[id]).collect(),
            kind_of,
        }
    }
}

impl TreeShape {
    pub(super) fn new(expanded: &Expanded, lexer: Option<&LexerTables>, parser: &Packed) -> Self {
        let Expanded { grammar, lexicon, view, .. } = expanded;
        let nodes = view.as_ref().map_or_else(|| Nodes::of_rules(grammar), Nodes::of_view);
        let skip_names =
            || lexicon.iter().flat_map(|it| it.lexemes.iter()).filter(|it| it.terminal.is_none()).map(|it| &it.name);
        let skips = distinct(skip_names().flatten().cloned());
        let whitespace = (nodes.names.len() + grammar.input_terminals().count()) as u32;
        let (error, count) = (whitespace + 2, whitespace + 3 + skips.len() as u32);

        let mut of_terminal = IdVec::<TerminalId, _>::from(vec![error; grammar.terminals.len()]);
        for (id, kind) in grammar.input_terminals().zip(nodes.names.len() as u32..) {
            of_terminal[id] = kind;
        }
        let adds_nothing = |id| view.as_ref().is_some_and(|view| view.additions[id] == Addition::Nothing);
        let of_production = |&id| nodes.of_production[id].map_or(count + u32::from(adds_nothing(id)), |kind| kind.0);
        let blanks = lexer.and_then(|lexer| lexer.blank_skips.as_ref());
        let blanks = blanks.filter(|blanks| {
            skip_names().enumerate().all(|(number, name)| name.is_none() || !blanks.contains(&number))
        });
        let of_skip =
            |(number, name): (usize, &Option<String>)| match skips.iter().position(|it| Some(it) == name.as_ref()) {
                Some(index) => error + 1 + index as u32,
                None => count + u32::from(blanks.is_some_and(|blanks| blanks.contains(&number))),
            };
        let rows = view.iter().flat_map(|view| parser.reductions.iter().map(|&id| view.rows[id]));
        Self {
            of_terminal: CellBuf::padded(&of_terminal),
            of_reduction: CellBuf::padded(&Vec::from_iter(parser.reductions.iter().map(of_production))),
            of_skip: CellBuf::new(&Vec::from_iter(skip_names().enumerate().map(of_skip))),
            implies_blanks: blanks.is_some(),
            rows: view.as_ref().map_or(CellBuf::new(&[]), |_| CellBuf::padded(&Vec::from_iter(rows))),
            slots: view.as_ref().map_or(CellBuf::new(&[]), |view| CellBuf::padded(&view.slots)),
            nodes: nodes.names,
            skips,
            roots: nodes.roots,
            view: view.clone(),
            kind_of: nodes.kind_of,
            whitespace,
        }
    }

    /// The table, with one of `kinds` for each kind.
    pub(crate) fn table<'t, K>(&'t self, kinds: &'t [K]) -> Shape<'t, K> {
        Shape {
            kinds,
            whitespace: self.whitespace,
            terminals: self.of_terminal.view(),
            reductions: self.of_reduction.view(),
            skips: self.of_skip.view(),
            implies_blanks: self.implies_blanks,
            rows: self.rows.view(),
            slots: self.slots.view(),
        }
    }
}
