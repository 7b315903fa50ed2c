//! The constructors of the words for errors.

use crate::base::Terminal;
use crate::tables::{self, Cells, NamedRule, Situation};

/// The names of the terminals.
pub struct Names(pub(crate) tables::Names<'static>);

impl Names {
    /// For a grammar that does not use `error`.
    pub const fn new(terminals: &'static [&'static str]) -> Self {
        Self(tables::Names { terminals, error: None })
    }

    /// Says which terminal is `error`.
    pub const fn with_error(mut self, number: u32) -> Self {
        self.0.error = Some(Terminal(number));
        self
    }

    /// The name of the terminal with this number.
    pub fn get(&self, number: u32) -> &'static str {
        self.0.name(Terminal(number))
    }
}

/// What `%name` and `%message` say.
pub struct Wording(pub(crate) tables::Wording<'static>);

impl Wording {
    /// The display names of terminals and rules, and what an error can say in each state.
    pub const fn new(
        terminals: &'static [(Terminal, &'static str)],
        rules: &'static [NamedRule<'static>],
        situation_of: Cells<'static>,
        situations: &'static [Situation<'static>],
    ) -> Self {
        Self(tables::Wording { terminals, rules, situation_of, situations })
    }
}

/// A rule's display name and FIRST set.
pub const fn named_rule(name: &'static str, first: &'static [Terminal]) -> NamedRule<'static> {
    NamedRule { name, first }
}

/// The named rules that can start in a state, and its messages.
pub const fn situation(rules: &'static [u32], messages: &'static [(Terminal, &'static str)]) -> Situation<'static> {
    Situation { rules, messages }
}

/// The phrases in which errors say what was expected.
pub struct Phrases(pub(crate) tables::Phrases<'static>);

impl Phrases {
    /// The lines of text, and the hints of each state.
    pub const fn new(texts: &'static str, hints_of: Cells<'static>, hints: Cells<'static>) -> Self {
        Self(tables::Phrases { texts, hints_of, hints, messages: &[] })
    }

    /// Adds the messages that hold in any state.
    pub const fn with_messages(mut self, messages: &'static [(Terminal, bool, &'static str)]) -> Self {
        self.0.messages = messages;
        self
    }
}

/// The pairs of tokens that open and close.
pub struct Pairs(pub(crate) tables::Pairs<'static>);

impl Pairs {
    /// The roles of each terminal, and the pair that is open in each state.
    pub const fn new(roles: Cells<'static>, of_state: Cells<'static>) -> Self {
        Self(tables::Pairs { roles, of_state })
    }
}
