//! The words in which a grammar's errors are told: its terminals' names, `%name` and `%message`.

use super::{Cells, Pairs, Phrases, State};
use crate::base::Terminal;

/// All the words of a grammar. Only the pairs are ever read before an error.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary<'t> {
    /// The names of the terminals.
    pub names: &'t Names<'t>,
    /// `None` for a grammar with no `%name` and no `%message`.
    pub wording: Option<&'t Wording<'t>>,
    /// `None` for a Yacc or textbook grammar, and for a module of format 1. Their errors list every terminal.
    pub phrases: Option<&'t Phrases<'t>>,
    /// `None` for a grammar with no pairs, and for a module of format 1.
    pub pairs: Option<&'t Pairs<'t>>,
    /// If the grammar forks, the production of each reduction id. It is empty for a unit production that has no part in
    /// a fork: an ambiguity is told by the production under it.
    pub productions: &'t [&'t str],
}

impl<'t> Vocabulary<'t> {
    /// The words of a grammar that has nothing but names.
    pub const fn new(names: &'t Names<'t>) -> Self {
        Self { names, wording: None, phrases: None, pairs: None, productions: &[] }
    }

    /// The phrase on a line of [`Phrases::texts`]. That of a terminal is its display name, if it has one.
    #[inline(never)]
    pub(crate) fn phrase(&self, line: u32) -> &'t str {
        let named = self.wording.and_then(|wording| wording.display_name(Terminal(line)));
        match named.unwrap_or_else(|| self.phrases.map_or("", |phrases| phrases.text(line))) {
            "" if line == Terminal::END.0 => "end of input",
            "" => self.names.terminals.get(line as usize).copied().unwrap_or_default(),
            text => text,
        }
    }
}

/// The names of a grammar's terminals.
#[derive(Debug, PartialEq, Eq)]
pub struct Names<'t> {
    /// Each terminal as the grammar spells it.
    pub terminals: &'t [&'t str],
    /// The terminal `error`, which no input holds.
    pub error: Option<Terminal>,
}

impl<'t> Names<'t> {
    /// The terminal as the grammar spells it.
    pub fn name(&self, terminal: Terminal) -> &'t str {
        self.terminals[terminal.0 as usize]
    }
}

/// The display names that `%name` gives, and the messages that `%message` gives.
#[derive(Debug)]
pub struct Wording<'t> {
    /// The terminals that have a display name.
    pub terminals: &'t [(Terminal, &'t str)],
    /// The rules that have one, those with the larger FIRST sets first.
    pub rules: &'t [NamedRule<'t>],
    /// For each state, its index in `situations`.
    pub situation_of: Cells<'t>,
    /// Each situation once, as many states have the same.
    pub situations: &'t [Situation<'t>],
}

/// A rule with a display name.
#[derive(Debug)]
pub struct NamedRule<'t> {
    /// The display name.
    pub name: &'t str,
    /// The rule's FIRST set.
    pub first: &'t [Terminal],
}

/// What an error can say in one state of the parser.
#[derive(Debug)]
pub struct Situation<'t> {
    /// The named rules that can start in the state, by their index in [`Wording::rules`].
    pub rules: &'t [u32],
    /// The messages, each with the terminal at which its example failed. The first message is also used
    /// for any terminal that has none of its own.
    pub messages: &'t [(Terminal, &'t str)],
}

impl<'t> Wording<'t> {
    pub(crate) fn display_name(&self, terminal: Terminal) -> Option<&'t str> {
        self.terminals.iter().find(|named| named.0 == terminal).map(|named| named.1)
    }

    pub(crate) fn situation_index(&self, state: State) -> usize {
        self.situation_of.get(state.0 as usize) as usize
    }

    pub(crate) fn situation(&self, state: State) -> &'t Situation<'t> {
        &self.situations[self.situation_index(state)]
    }
}
