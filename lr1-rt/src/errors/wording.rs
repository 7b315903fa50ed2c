//! Which of a grammar's own words, from `%name` and `%message`, one error uses.

use super::TerminalSet;
use crate::base::Terminal;
use crate::tables::Wording;

/// A message names at most this many rules, and lists the terminals that start any others.
const MOST_RULES: usize = 8;

/// The words for one error, by their positions in the grammar's [`Wording`].
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct ChosenWords {
    message: Option<usize>,
    /// The expected rules.
    rules: [Option<u16>; MOST_RULES],
    /// The expected terminals that start none of those rules.
    pub(super) terminals: TerminalSet,
}

impl ChosenWords {
    /// Words that list every `expected` terminal, and name no rule yet.
    pub(crate) fn new(wording: &Wording<'_>, message: Option<&str>, expected: TerminalSet) -> Self {
        // The first position with this text, so that errors which read the same are equal.
        let message = message.and_then(|message| wording.messages().position(|text| text == message));
        Self { message, rules: [None; MOST_RULES], terminals: expected }
    }

    /// Whether `terminal` is listed on its own.
    pub(crate) fn lists(&self, terminal: Terminal) -> bool {
        self.terminals.contains(terminal)
    }

    /// Names a rule in place of the terminals of its FIRST set, if there is room.
    pub(crate) fn name_rule(&mut self, index: u16, first: &[Terminal]) {
        if let Some(place) = self.rules.iter_mut().find(|place| place.is_none()) {
            *place = Some(index);
            first.iter().for_each(|&terminal| self.terminals.remove(terminal));
        }
    }

    pub(super) fn message<'t>(&self, wording: &Wording<'t>) -> Option<&'t str> {
        wording.messages().nth(self.message?)
    }

    /// The display names of the expected rules, each once.
    pub(super) fn rule_names<'t>(&self, wording: &Wording<'t>) -> impl Iterator<Item = &'t str> {
        let names = self.rules.iter().map_while(|&index| Some(wording.rules[usize::from(index?)].name));
        let all = names.clone();
        let is_first = move |&(place, name): &(usize, &str)| all.clone().take(place).all(|other| other != name);
        names.enumerate().filter(is_first).map(|(_, name)| name)
    }

    /// Whether a rule or an earlier terminal of the message has the same display name as `terminal`.
    pub(super) fn has_named(&self, wording: &Wording<'_>, terminal: Terminal) -> bool {
        let Some(name) = wording.display_name(terminal) else { return false };
        let is_earlier = |other: Terminal| other.0 < terminal.0 && self.lists(other);
        self.rule_names(wording).any(|other| other == name)
            || wording.terminals.iter().any(|&(other, other_name)| other_name == name && is_earlier(other))
    }
}
