//! The grammar after expansion, as productions over terminals and nonterminals, and the other values that the stages
//! share.
//!
//! The LR constructions see only the [`Grammar`]. What the productions compute is kept apart in
//! [`semantics::Semantics`], and what the terminals look like as text in [`lexicon::Lexicon`].

pub(crate) mod analysis;
pub(crate) mod lexicon;
mod method;
pub(crate) mod precedence;
#[cfg(test)]
pub(crate) mod random;
pub(crate) mod semantics;
pub(crate) mod settings;
#[cfg(test)]
pub(crate) mod testing;
pub(crate) mod view;
pub(crate) mod written;

pub use method::Method;
pub(crate) use settings::Optimize;

use self::written::Spelling;
use crate::base::collections::{BitSet, IdVec, id_type};
use crate::base::diagnostics::Location;

id_type! {
    /// A terminal. The runtime uses the same numbers.
    TerminalId
}
id_type! {
    /// A nonterminal.
    NonterminalId
}
id_type! {
    /// A production, by the number that users see.
    ProductionId
}
id_type! {
    /// An entry point.
    EntryId
}

impl TerminalId {
    /// The end of input, `$`. Only a Yacc grammar can have it on a right side.
    pub(crate) const END: Self = Self(0);
    /// The lexer gives this terminal where no pattern matches. It is in no production and no lookahead, and messages
    /// never name it.
    pub(crate) const INVALID: Self = Self(1);
}

/// The name of the terminal `error` in a grammar that recovers as LALRPOP does.
pub(crate) const LALRPOP_ERROR: &str = "!";

pub(crate) type TerminalSet = BitSet<TerminalId>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Symbol {
    Terminal(TerminalId),
    Nonterminal(NonterminalId),
}

impl Symbol {
    pub(crate) fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(id) = self { Some(id) } else { None }
    }
}

/// Finds the terminal whose precedence a production takes if it has no `%prec`, as in Yacc.
pub(crate) fn last_terminal(symbols: &[Symbol]) -> Option<TerminalId> {
    symbols.iter().rev().find_map(|symbol| symbol.terminal())
}

/// An augmented grammar: each entry point `S` has a production `S' → S`.
///
/// A production is *useless* if no sentence uses it. It keeps its number, but its nonterminal does not list it, so
/// every listed production takes part in some sentence.
#[derive(Clone)]
pub(crate) struct Grammar {
    /// `END` and `INVALID` come first, and then the user's terminals in the order in which they are first written.
    pub(crate) terminals: IdVec<TerminalId, Terminal>,
    pub(crate) nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// The order is: `S' → S` for the first entry point, the user's productions as written, those of the helpers (see
    /// [`Origin::Helper`]), and `S' → S` for the other entry points.
    pub(crate) productions: IdVec<ProductionId, Production>,
    /// There is at least one entry point.
    pub(crate) entries: IdVec<EntryId, Entry>,
    /// The terminal `error`, if a production has it.
    pub(crate) error: Option<TerminalId>,
}

#[derive(Clone)]
pub(crate) struct Terminal {
    /// The terminal as the grammar writes it: `NUM`, or `"+"` with its quotes.
    pub(crate) name: String,
    /// The text without quotes, for a literal and for a token such as `%token PLUS = "+";`.
    pub(crate) literal: Option<String>,
    /// Syntax errors use this name, if `%name` gives one.
    pub(crate) display_name: Option<String>,
    pub(crate) precedence: Option<Precedence>,
    pub(crate) at: Location,
}

#[derive(Clone)]
pub(crate) struct Nonterminal {
    /// The name is in the user's own notation, even for a helper: `Expr`, `Pair<ID, Expr>`, `("," Expr)+`.
    pub(crate) name: String,
    /// Syntax errors use this name, if `%name` gives one.
    pub(crate) display_name: Option<String>,
    pub(crate) origin: Origin,
    /// The productions of this nonterminal that are not useless, in rising order.
    pub(crate) productions: Vec<ProductionId>,
    pub(crate) at: Location,
}

impl Nonterminal {
    /// For one that a rule has made, the name of that rule without any arguments.
    pub(crate) fn rule_name(&self) -> &str {
        self.name.split_once('<').filter(|(rule, _)| !rule.is_empty()).map_or(&self.name, |(rule, _)| rule)
    }
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The `S'` of an entry point.
    Start,
    /// A rule of the user's, or an instance of one with parameters.
    Rule,
    /// Expansion made it, for a repetition such as `X+` or for the tail of an alternative with many optional parts.
    Helper,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub(crate) lhs: NonterminalId,
    pub(crate) rhs: Vec<Symbol>,
    /// This is the precedence that `%prec` names, or else that of the last terminal.
    pub(crate) precedence: Option<Precedence>,
    /// The terminals that `%shift` names. Shifting one of them wins over this reduction, and is no conflict.
    pub(crate) yields_to: Vec<TerminalId>,
    /// Whether a conflict in which it is reduced becomes a fork, by `%fork` or `%glr`.
    pub(crate) may_fork: bool,
    /// The sum of its `%prefer`s. Of two parses, that with the greater sum over all its productions wins.
    pub(crate) preference: i32,
    /// The alternative that the production came from. For a helper, it is the text that the helper stands for.
    pub(crate) at: Location,
}

impl Production {
    /// A production with no directives.
    pub(crate) fn new(lhs: NonterminalId, rhs: Vec<Symbol>, at: Location) -> Self {
        Self { lhs, rhs, precedence: None, yields_to: Vec::new(), may_fork: false, preference: 0, at }
    }
}

#[derive(Clone)]
pub(crate) struct Entry {
    /// The `pub` rule.
    pub(crate) rule: NonterminalId,
    /// `S' → S`; reducing by it on `$` accepts.
    pub(crate) production: ProductionId,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Precedence {
    /// A higher level binds tighter.
    pub(crate) level: u32,
    pub(crate) associativity: Associativity,
    /// The place in a line such as `%left "+";` that gives this precedence.
    pub(crate) at: Location,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Associativity {
    Left,
    Right,
    /// `%nonassoc`: a tie is a syntax error.
    Non,
    /// `%precedence`: a tie stays a conflict.
    Unspecified,
}

impl Grammar {
    pub(crate) fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(id) => &self.terminals[id].name,
            Symbol::Nonterminal(id) => &self.nonterminals[id].name,
        }
    }

    /// Writes a production as `E → E "+" T`. With `dot`, it is an item, with a `•` before the symbol at that position.
    pub(crate) fn production_text(&self, id: ProductionId, dot: Option<u32>) -> String {
        let production = &self.productions[id];
        let mut symbols: Vec<_> = production.rhs.iter().map(|&symbol| self.name(symbol)).collect();
        match dot {
            Some(dot) => symbols.insert(dot as usize, "•"),
            None if symbols.is_empty() => symbols.push("ε"),
            None => {}
        }
        format!("{} → {}", self.nonterminals[production.lhs].name, symbols.join(" "))
    }

    /// The nonterminals of the rule with this name, and the helpers that they write. A rule with parameters has one
    /// nonterminal for each list of arguments.
    pub(crate) fn rule_with_helpers(&self, name: &str) -> Vec<NonterminalId> {
        let is_named = |it: &Nonterminal| it.origin == Origin::Rule && it.rule_name() == name;
        let mut found: Vec<_> = self.nonterminals.ids().filter(|&id| is_named(&self.nonterminals[id])).collect();
        let (mut seen, mut next) = (BitSet::new(self.nonterminals.len()), 0);
        while let Some(&nonterminal) = found.get(next) {
            for symbol in self.nonterminals[nonterminal].productions.iter().flat_map(|&id| &self.productions[id].rhs) {
                if let Symbol::Nonterminal(id) = *symbol
                    && self.nonterminals[id].origin == Origin::Helper
                    && seen.insert(id)
                {
                    found.push(id);
                }
            }
            next += 1;
        }
        found
    }

    /// Does what `%fork name;` does.
    pub(crate) fn let_fork(&mut self, name: &str) {
        for nonterminal in self.rule_with_helpers(name) {
            for &id in &self.nonterminals[nonterminal].productions {
                self.productions[id].may_fork = true;
            }
        }
    }

    /// The terminal that a directive names. A literal means the token that rules mean by it, if only one has that text.
    pub(crate) fn find_terminal(&self, spelling: &Spelling) -> Option<TerminalId> {
        self.input_terminals().find(|&id| match spelling {
            Spelling::Name(name) => self.terminals[id].name == *name,
            Spelling::Literal(text) => self.terminals[id].literal.as_ref() == Some(text),
        })
    }

    /// Lists the terminals in the order in which tables show them: the user's own, and then `$`.
    pub(crate) fn shown_terminals(&self) -> impl Iterator<Item = TerminalId> + use<> {
        self.terminals.ids().skip(2).chain([TerminalId::END])
    }

    /// Whether the terminal `error` is written `!`, which asks for LALRPOP's recovery in place of Yacc's.
    pub(crate) fn resyncs_as_lalrpop(&self) -> bool {
        self.error.is_some_and(|id| self.terminals[id].name == LALRPOP_ERROR)
    }

    /// The terminals that an input can hold: all but `END`, `INVALID` and `error`.
    pub(crate) fn input_terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.terminals.ids().skip(2).filter(|&id| Some(id) != self.error)
    }

    /// Says whether `production` is the `S' → S` of an entry point.
    pub(crate) fn is_start(&self, production: ProductionId) -> bool {
        self.nonterminals[self.productions[production].lhs].origin == Origin::Start
    }

    /// Makes an empty set with room for every terminal.
    pub(crate) fn terminal_set(&self) -> TerminalSet {
        BitSet::new(self.terminals.len())
    }
}
