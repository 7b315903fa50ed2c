//! Chooses the precedence lines for operators that have none. Familiar operators get the levels that most languages give
//! them, so that following the advice does not make `1 + 2 * 3` nine.

use std::collections::BTreeMap;

use crate::base::diagnostics::Location;
use crate::grammar::{Associativity, Grammar, Precedence, TerminalId};

/// The familiar operators from the loosest to the tightest, each level between spaces.
const USUAL_LEVELS: [(Associativity, &str); 12] = [
    (Associativity::Right, "= := += -= *= /="),
    (Associativity::Right, "? :"),
    (Associativity::Left, "|| or"),
    (Associativity::Left, "&& and"),
    (Associativity::Left, "== != <> ~="),
    (Associativity::Left, "< <= > >="),
    (Associativity::Left, "|"),
    (Associativity::Left, "&"),
    (Associativity::Left, "<< >>"),
    (Associativity::Left, "+ -"),
    (Associativity::Left, "* / % div mod"),
    (Associativity::Right, "** ^"),
];

/// Where some operators go among the lines that the grammar has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    /// On the line of this terminal.
    Beside(TerminalId),
    /// On a new line before that of this terminal.
    Before(TerminalId),
    /// On a new line after all others.
    Last,
}

pub(super) struct Line {
    pub(super) terminals: Vec<TerminalId>,
    pub(super) associativity: Associativity,
    pub(super) place: Place,
    pub(super) is_familiar: bool,
}

impl Line {
    pub(super) fn directive(&self) -> &'static str {
        if self.associativity == Associativity::Right { "right" } else { "left" }
    }
}

/// The lines for `operators`, the loosest first. Those that are not familiar share the last.
pub(super) fn lines_for(grammar: &Grammar, operators: &[TerminalId]) -> Vec<Line> {
    let mut by_level = BTreeMap::<usize, Vec<_>>::new();
    for &id in operators {
        by_level.entry(usual_level(grammar, id).unwrap_or(USUAL_LEVELS.len())).or_default().push(id);
    }
    let declared = |id| Some((grammar.terminals[id].precedence?.level, usual_level(grammar, id)?, id));
    let declared: Vec<_> = grammar.terminals.ids().filter_map(declared).collect();
    let line = |(level, terminals)| {
        let same = declared.iter().find(|other| other.1 == level).map(|other| Place::Beside(other.2));
        let tighter = declared.iter().filter(|other| other.1 > level).min().map(|other| Place::Before(other.2));
        let usual = USUAL_LEVELS.get(level);
        let associativity = usual.map_or(Associativity::Left, |usual| usual.0);
        Line { terminals, associativity, place: same.or(tighter).unwrap_or(Place::Last), is_familiar: usual.is_some() }
    };
    by_level.into_iter().map(line).collect()
}

fn usual_level(grammar: &Grammar, id: TerminalId) -> Option<usize> {
    let text = grammar.terminals[id].literal.as_deref()?;
    USUAL_LEVELS.iter().position(|(_, operators)| operators.split(' ').any(|known| known.eq_ignore_ascii_case(text)))
}

/// Gives the terminals of `lines` their precedence in `grammar`.
pub(super) fn declare(grammar: &mut Grammar, lines: &[Line]) {
    // The levels are spread out, so that the new ones fit between them.
    let (room, mut last) = (lines.len() as u32 + 1, 0);
    let of_productions = grammar.productions.iter_mut().map(|production| &mut production.precedence);
    for precedence in grammar.terminals.iter_mut().map(|it| &mut it.precedence).chain(of_productions).flatten() {
        precedence.level = (precedence.level + 1) * room;
        last = last.max(precedence.level);
    }
    for (line, number) in lines.iter().zip(1..) {
        let new = |level| Precedence { level, associativity: line.associativity, at: Location::START };
        let precedence = match line.place {
            Place::Beside(other) => grammar.terminals[other].precedence,
            Place::Before(other) => grammar.terminals[other].precedence.map(|next| new(next.level - room + number)),
            Place::Last => Some(new(last + number)),
        };
        line.terminals.iter().for_each(|&id| grammar.terminals[id].precedence = precedence);
    }
}
