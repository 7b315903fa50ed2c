//! Choosing the words for an error. They depend on the state in which each expected terminal would be shifted.

use super::{Parser, Tables};
use crate::base::{Flaw, Terminal};
use crate::errors::{ChosenWords, MessageId, Phrase, TerminalSet};
use crate::tables::{Phrases, Wording};

impl<T: Tables, const N: usize> Parser<'_, T, N> {
    #[inline(always)]
    pub(super) fn choose_words(mut self, found: Terminal, flaw: Flaw, expected: &TerminalSet) -> ChosenWords {
        let tables = self.tables;
        let (vocabulary, mut words) = (&tables.vocabulary(), ChosenWords::new());
        let Some(wording) = vocabulary.wording else {
            match vocabulary.phrases {
                Some(_) => self.rank(expected, &mut words),
                None => words.unranked = expected.clone(),
            }
            return words;
        };
        words.message = self.reborrow().message(wording, vocabulary.phrases, found, flaw);
        let mut rest = self.reborrow().name_rules(wording, expected, &mut words);
        if vocabulary.phrases.is_some() {
            self.rank(&rest, &mut words);
            return words;
        }
        // Two terminals may have one display name.
        for (index, &(terminal, name)) in wording.terminals.iter().enumerate() {
            let is_same = |&(other, text): &(Terminal, &str)| text == name && rest.contains(other);
            if words.says(name, vocabulary) || wording.terminals[..index].iter().any(is_same) {
                rest.remove(terminal);
            }
        }
        words.unranked = rest;
        words
    }

    #[inline(always)]
    fn rank(mut self, terminals: &TerminalSet, words: &mut ChosenWords) {
        let tables = self.tables;
        for terminal in terminals.iter() {
            let (line, rank) = self.reborrow().hint(terminal);
            words.add(rank, Phrase::Line(line), &tables.vocabulary());
        }
    }

    /// The line of the phrase for an expected terminal, and its rank.
    #[inline(always)]
    fn hint(self, terminal: Terminal) -> (u32, u32) {
        let tables = self.tables;
        match tables.vocabulary().phrases {
            Some(_) if terminal == Terminal::END => (terminal.0, Phrases::LAST_RANK),
            Some(phrases) => phrases.hint(self.probe(terminal).1, terminal),
            None => (terminal.0, 0),
        }
    }

    /// The `%message` that fits best: one for this state and token, one for this token, or one for this state.
    fn message(
        self,
        wording: &Wording<'_>,
        phrases: Option<&Phrases<'_>>,
        found: Terminal,
        flaw: Flaw,
    ) -> Option<MessageId> {
        let for_token = |terminal, is_unclosed| {
            phrases?.messages.iter().position(|it| (it.0, it.1) == (terminal, is_unclosed)).map(MessageId::ForToken)
        };
        // An unclosed string is its own mistake, whatever was expected.
        if let (Flaw::Unclosed { owner, .. } | Flaw::Layout(owner), Some(_)) = (flaw, phrases) {
            return for_token(owner, true);
        }
        let situation = wording.situation_index(self.state_after_defaults());
        let of_state = wording.situations[situation].messages;
        match of_state.iter().position(|message| message.0 == found) {
            Some(index) => Some(MessageId::ForState(situation, index)),
            None => for_token(found, false).or(of_state.first().map(|_| MessageId::ForState(situation, 0))),
        }
    }

    /// Says the `%name` of each rule that may start here, in place of the terminals that start it. It gives the others.
    fn name_rules(mut self, wording: &Wording<'_>, expected: &TerminalSet, words: &mut ChosenWords) -> TerminalSet {
        let (tables, mut rest) = (self.tables, expected.clone());
        for (index, rule) in (0..).zip(wording.rules) {
            let starts_rule = |&&terminal: &&Terminal| {
                rest.contains(terminal) && wording.situation(self.reborrow().probe(terminal).1).rules.contains(&index)
            };
            if rule.first.iter().all(|&terminal| expected.contains(terminal))
                && let Some(&first) = rule.first.iter().find(starts_rule)
            {
                words.add(self.reborrow().hint(first).1, Phrase::Rule(index), &tables.vocabulary());
                rule.first.iter().for_each(|&terminal| rest.remove(terminal));
            }
        }
        rest
    }
}
