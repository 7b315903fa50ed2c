//! The grammar after expansion: productions over terminals and nonterminals.
//!
//! [`Grammar`] is all that the constructions see. What the productions compute is kept apart in
//! [`semantics::Semantics`], and what the terminals look like in [`lexicon::Lexicon`].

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
pub(crate) mod written;

pub use method::Method;
pub(crate) use settings::Optimize;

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
    /// What the lexer gives where nothing matches. It is in no production and no lookahead, and
    /// is never shown.
    pub(crate) const INVALID: Self = Self(1);
}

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

/// The terminal whose precedence a production has, as in Yacc, unless it says `%prec`.
pub(crate) fn last_terminal(symbols: &[Symbol]) -> Option<TerminalId> {
    symbols.iter().rev().find_map(|symbol| symbol.terminal())
}

/// An augmented grammar. A useless production keeps its number, but its nonterminal does not list
/// it, so every listed production derives some sentence.
#[derive(Clone)]
pub(crate) struct Grammar {
    /// `END`, `INVALID`, then the user's in the order first written.
    pub(crate) terminals: IdVec<TerminalId, Terminal>,
    pub(crate) nonterminals: IdVec<NonterminalId, Nonterminal>,
    /// `S' → S` for the first entry point, the user's as written, the helpers', and last
    /// `S' → S` for the other entry points.
    pub(crate) productions: IdVec<ProductionId, Production>,
    /// At least one.
    pub(crate) entries: IdVec<EntryId, Entry>,
    /// The terminal `error`, if a production has it.
    pub(crate) error: Option<TerminalId>,
}

#[derive(Clone)]
pub(crate) struct Terminal {
    /// As in the grammar: `NUM`, or `"+"` with its quotes.
    pub(crate) name: String,
    /// The bare text, for a literal and for a token that names one.
    pub(crate) literal: Option<String>,
    /// From `%name`.
    pub(crate) display_name: Option<String>,
    pub(crate) precedence: Option<Precedence>,
    pub(crate) at: Location,
}

#[derive(Clone)]
pub(crate) struct Nonterminal {
    /// In the user's own notation, for a helper too: `Expr`, `Pair<ID, Expr>`, `("," Expr)+`.
    pub(crate) name: String,
    /// From `%name`.
    pub(crate) display_name: Option<String>,
    pub(crate) origin: Origin,
    /// Its useful productions, in rising order.
    pub(crate) productions: Vec<ProductionId>,
    pub(crate) at: Location,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// The `S'` of an entry point.
    Start,
    /// A rule of the user's, or an instance of one with parameters.
    Rule,
    /// Made by expansion: a repetition, or the tail of an alternative with many optional parts.
    Helper,
}

#[derive(Clone)]
pub(crate) struct Production {
    pub(crate) lhs: NonterminalId,
    pub(crate) rhs: Vec<Symbol>,
    /// That of `%prec`, or else of the last terminal.
    pub(crate) precedence: Option<Precedence>,
    /// From `%shift`: shifting these terminals wins over this reduction, with no conflict.
    pub(crate) yields_to: Vec<TerminalId>,
    /// The alternative that it came from, or for a helper the text that it stands for.
    pub(crate) at: Location,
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
    /// Higher binds tighter.
    pub(crate) level: u32,
    pub(crate) associativity: Associativity,
    /// The name in its precedence line.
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

    /// The terminals in the order that users see them: their own, then `$`.
    pub(crate) fn shown_terminals(&self) -> impl Iterator<Item = TerminalId> + use<> {
        self.terminals.ids().skip(2).chain([TerminalId::END])
    }

    /// Whether this is an `S' → S`.
    pub(crate) fn is_start(&self, production: ProductionId) -> bool {
        self.nonterminals[self.productions[production].lhs].origin == Origin::Start
    }

    /// An empty set with room for every terminal.
    pub(crate) fn terminal_set(&self) -> TerminalSet {
        BitSet::new(self.terminals.len())
    }
}
