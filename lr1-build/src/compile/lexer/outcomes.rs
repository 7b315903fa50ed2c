//! Numbers the *outcomes*, which say what a match means: first the terminals, then the skips, and then the special
//! outcomes, which do more than that.

use std::collections::HashMap;

use super::conditions::needs_row;
use crate::base::collections::IdVec;
use crate::grammar::TerminalId;
use crate::grammar::lexicon::{LexemeId, Lexicon, ModeChange};

pub(super) const NO_MATCH: u32 = TerminalId::INVALID.0;

/// A row of the runtime's `LexTable::specials`, in its encoding. In the numbers after the first, 0 means none.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Special {
    /// The outcome of the terminal or the skip.
    pub(super) plain: u32,
    pub(super) mode_change: u32,
    pub(super) finisher: u32,
    /// The outcome to try next if this one gives way.
    pub(super) otherwise: u32,
    /// These two go into the table of conditions. The lexeme is there only if it needs that table.
    pub(super) is_contextual: bool,
    pub(super) lexeme: Option<LexemeId>,
}

impl Special {
    pub(super) fn row(&self) -> [u32; 4] {
        [self.plain, self.mode_change, self.finisher, self.otherwise]
    }
}

pub(super) struct Outcomes<'a> {
    lexicon: &'a Lexicon,
    pub(super) terminals: u32,
    pub(super) first_special: u32,
    /// The terminal of each lexeme, or the outcome of its skip.
    plain: IdVec<LexemeId, u32>,
    pub(super) specials: Vec<Special>,
    known: HashMap<Special, u32>,
}

impl<'a> Outcomes<'a> {
    pub(super) fn new(terminals: u32, lexicon: &'a Lexicon) -> Self {
        let (mut plain, mut first_special) = (IdVec::new(), terminals);
        for lexeme in lexicon.lexemes.iter() {
            plain.push(lexeme.terminal.map_or(first_special, |terminal| terminal.0));
            first_special += u32::from(lexeme.terminal.is_none());
        }
        Self { lexicon, terminals, first_special, plain, specials: Vec::new(), known: HashMap::new() }
    }

    pub(super) fn count(&self) -> u32 {
        self.first_special + self.specials.len() as u32
    }

    /// The terminal or the skip that `outcome` tries first.
    pub(super) fn plain(&self, outcome: u32) -> u32 {
        outcome.checked_sub(self.first_special).map_or(outcome, |index| self.specials[index as usize].plain)
    }

    pub(super) fn is_plain_skip(&self, outcome: u32) -> bool {
        (self.terminals..self.first_special).contains(&outcome)
    }

    /// The outcome that tries `candidates` in turn. It is added if it is new.
    pub(super) fn of(&mut self, candidates: &[LexemeId]) -> u32 {
        candidates.iter().rev().fold(NO_MATCH, |otherwise, &id| {
            let lexeme = &self.lexicon.lexemes[id];
            let mode_change = match lexeme.mode_change {
                None => 0,
                Some(ModeChange::Pop) => 1,
                Some(ModeChange::Push(mode) | ModeChange::Switch(mode)) => 2 + mode.0,
            };
            let finisher = lexeme.finisher.map_or(0, |finisher| 1 + finisher.0);
            let is_contextual = lexeme.terminal.is_some_and(|terminal| self.lexicon.contextual.contains(terminal));
            let otherwise = if is_contextual || lexeme.is_conditional() { otherwise } else { 0 };
            let lexeme = needs_row(lexeme).then_some(id);
            match (Special { plain: self.plain[id], mode_change, finisher, otherwise, is_contextual, lexeme }) {
                Special { plain, mode_change: 0, finisher: 0, otherwise: 0, lexeme: None, .. } => plain,
                special => *self.known.entry(special).or_insert_with(|| {
                    self.specials.push(special);
                    self.first_special + self.specials.len() as u32 - 1
                }),
            }
        })
    }
}
