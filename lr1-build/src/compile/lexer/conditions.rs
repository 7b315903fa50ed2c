//! Lays out what matches need besides their text. `lr1-rt/src/tables/conditions.rs` documents the format.

use lr1_rt::internals::{self as rt, LexTable};

use super::lookaheads::LookaheadAutomaton;
use super::outcomes::Outcomes;
use crate::compile::cells::CellBuf;
use crate::grammar::lexicon::{Anchor, Lexeme, Lexicon, ModeChange};

/// An owned [`rt::Conditions`].
#[derive(Clone)]
pub(crate) struct Conditions {
    rows: CellBuf,
    lookaheads: CellBuf,
    automaton: Option<LookaheadAutomaton>,
}

/// Whether `lexeme` does something that only this table can say.
pub(super) fn needs_row(lexeme: &Lexeme) -> bool {
    lexeme.is_conditional() || lexeme.joins_lines || matches!(lexeme.mode_change, Some(ModeChange::Switch(_)))
}

impl Conditions {
    /// Gives `None` if no lexeme needs the table.
    pub(super) fn new(
        lexicon: &Lexicon,
        outcomes: &Outcomes<'_>,
        automaton: Option<LookaheadAutomaton>,
    ) -> Option<Self> {
        lexicon.lexemes.iter().find(|lexeme| needs_row(lexeme))?;
        let (mut rows, mut lookaheads) = (Vec::new(), vec![0]);
        for special in &outcomes.specials {
            let contextual = if special.is_contextual { rt::Conditions::CONTEXTUAL } else { 0 };
            let Some(lexeme) = special.lexeme.map(|id| &lexicon.lexemes[id]) else {
                rows.extend([contextual, 0, 0]);
                continue;
            };
            let list = if lexeme.lookaheads.is_empty() { 0 } else { lookaheads.len() as u32 };
            if list > 0 {
                lookaheads
                    .extend(lexeme.lookaheads.iter().map(|&(id, is_wanted)| 1 + 2 * id.0 + u32::from(!is_wanted)));
                lookaheads.push(0);
            }
            rows.extend([contextual | flags(lexeme), lexeme.guard.map_or(0, |guard| guard.0 + 1), list]);
        }
        Some(Self { rows: CellBuf::new(&rows), lookaheads: CellBuf::new(&lookaheads), automaton })
    }

    /// The automaton that [`Self::view`] takes.
    pub(crate) fn automaton(&self) -> Option<LexTable<'_>> {
        self.automaton.as_ref().map(LookaheadAutomaton::view)
    }

    pub(crate) fn view<'a>(&'a self, automaton: Option<&'a LexTable<'a>>) -> rt::Conditions<'a> {
        rt::Conditions { rows: self.rows.view(), lookaheads: self.lookaheads.view(), automaton }
    }
}

fn flags(lexeme: &Lexeme) -> u32 {
    let flags = [
        (lexeme.anchor == Some(Anchor::FirstOnLine), rt::Conditions::FIRST_ON_LINE),
        (lexeme.anchor == Some(Anchor::LineStart), rt::Conditions::AT_LINE_START),
        (lexeme.anchor == Some(Anchor::InputStart), rt::Conditions::AT_INPUT_START),
        (lexeme.may_decline, rt::Conditions::MAY_DECLINE),
        (lexeme.guard_reads_params, rt::Conditions::READS_PARAMS),
        (lexeme.joins_lines, rt::Conditions::JOINS_LINES),
        (matches!(lexeme.mode_change, Some(ModeChange::Switch(_))), rt::Conditions::SWITCHES_MODE),
    ];
    flags.into_iter().filter(|&(is_set, _)| is_set).map(|(_, flag)| flag).sum()
}
