//! Choosing among the matches when the best may give way: it is `%contextual`, or has a condition.

use super::full_scan::Scan;
use super::{LexerDefinition, lookahead};
use crate::base::{Finish, Hook, Span, Terminal};
use crate::tables::Conditions;
use crate::tables::lexer::{NO_MATCH, Special};

/// The outcome of a match, and where it ends.
type Match = (u32, usize);

/// What has been chosen.
pub(super) enum Chosen {
    Match(Match),
    /// No match has its conditions met.
    Nothing,
    /// A look-ahead has come to the end of a chunk.
    Undecided,
}

/// What to do about the matches of one length.
#[derive(Clone, Copy)]
enum Choice {
    Take(Match),
    /// The parser refuses an ordinary token. That is an error, as only contextual tokens give way to shorter ones.
    Refuse(Match),
    /// A shorter match may be taken. It has the best contextual one that the parser has refused.
    TryShorter(Option<Match>),
    Undecided,
}

/// The place of a token, as far as conditions ask about it.
#[derive(Clone, Copy)]
pub(super) struct Place<'i> {
    pub input: &'i [u8],
    pub is_whole: bool,
    /// The automaton's start.
    pub start: u32,
    pub from: usize,
    /// The byte before the token, unless that starts the input.
    pub previous: Option<u8>,
    /// Whether no token stands before it on its line. Only a lexer with a layout knows.
    pub is_first_on_line: bool,
    /// Whether a guard that reads `%param`s is taken to be whatever the parser wants.
    pub is_guess: bool,
}

/// The match to take, given the `best`. If the parser accepts none, that is the best whose conditions are met, so that
/// the error shows what the user wrote.
#[inline(never)]
pub(super) fn choose(
    definition: impl LexerDefinition,
    place: Place<'_>,
    (best, end): Match,
    can_take: &mut impl FnMut(Terminal) -> bool,
) -> Chosen {
    let (table, Place { input, start, from, .. }) = (definition.lex_table(), place);
    let mut choice = try_length(definition, place, (best, end), true, can_take);
    if let Choice::TryShorter(_) = choice {
        // The automaton reads forwards, so each longer match overrules what the shorter ones have given.
        let (mut shorter, mut last_tried) = (Choice::TryShorter(None), (NO_MATCH, choice));
        let mut scan = Scan::new(table, start, from);
        while scan.step(table, input) && scan.at < end {
            if scan.end == scan.at {
                let outcome = table.keyword_or(scan.outcome, start, input, from, scan.end);
                // Without conditions, the answer depends on the outcome alone.
                if outcome != last_tried.0 || definition.conditions().is_some() {
                    last_tried = (outcome, try_length(definition, place, (outcome, scan.end), false, can_take));
                }
                shorter = last_tried.1.ending_at(scan.end).or(shorter);
            }
        }
        choice = choice.or(shorter);
    }
    match choice {
        Choice::Take(found) | Choice::Refuse(found) | Choice::TryShorter(Some(found)) => Chosen::Match(found),
        Choice::TryShorter(None) => Chosen::Nothing,
        Choice::Undecided => Chosen::Undecided,
    }
}

impl Choice {
    fn or(self, shorter: Self) -> Self {
        match (self, shorter) {
            (Self::TryShorter(Some(refused)), Self::Refuse(_)) => Self::Refuse(refused),
            (Self::TryShorter(Some(_)), Self::TryShorter(_)) => self,
            (Self::TryShorter(_), _) => shorter,
            _ => self,
        }
    }

    fn ending_at(self, end: usize) -> Self {
        if let Self::Take((outcome, _)) = self { Self::Take((outcome, end)) } else { self }
    }
}

/// Tries `outcome`, and then each next best match of the same length.
#[inline]
fn try_length(
    definition: impl LexerDefinition,
    place: Place<'_>,
    (mut outcome, end): Match,
    is_longest: bool,
    can_take: &mut impl FnMut(Terminal) -> bool,
) -> Choice {
    let table = definition.lex_table();
    // A token whose guard cannot run is taken only if the parser accepts it and not the next best.
    let (mut refused, mut unsure) = (None, None);
    while outcome != NO_MATCH {
        let (special, found) = (table.special(outcome), (outcome, end));
        let mut is_taken = || special.plain >= table.terminals || can_take(Terminal(special.plain));
        match standing(definition, place, special, found) {
            Standing::Undecided => return Choice::Undecided,
            Standing::Out => {}
            Standing::Unsure if is_taken() => unsure = unsure.or(Some(found)),
            Standing::Unsure => {}
            Standing::Ordinary if is_longest && refused.or(unsure).is_none() => return Choice::Take(found),
            Standing::Ordinary | Standing::Contextual if is_taken() => return Choice::Take(found),
            Standing::Ordinary => return unsure.map_or(Choice::Refuse(refused.unwrap_or(found)), Choice::Take),
            Standing::Contextual => refused = refused.or(Some(found)),
        }
        outcome = special.otherwise.unwrap_or(NO_MATCH);
    }
    unsure.map_or(Choice::TryShorter(refused), Choice::Take)
}

/// What a match's own conditions say of it.
enum Standing {
    Ordinary,
    Contextual,
    /// A condition is not met.
    Out,
    /// Its guard cannot run here.
    Unsure,
    Undecided,
}

#[inline]
fn standing<L: LexerDefinition>(definition: L, place: Place<'_>, special: Special, found: Match) -> Standing {
    if L::HAS_CONDITIONS
        && let Some(conditions) = definition.conditions()
    {
        return standing_by(conditions, definition, place, special, found);
    }
    if special.otherwise.is_some() { Standing::Contextual } else { Standing::Ordinary }
}

#[inline]
fn standing_by(
    conditions: &Conditions<'_>,
    definition: impl LexerDefinition,
    place: Place<'_>,
    special: Special,
    (outcome, end): Match,
) -> Standing {
    let (condition, span) = (conditions.of(definition.lex_table(), outcome), Span::new(place.from, end));
    let starts_line =
        place.previous.is_none_or(|byte| byte == b'\n' || byte == b'\r' && place.input[place.from] != b'\n');
    if condition.has(Conditions::AT_LINE_START) && !starts_line
        || condition.has(Conditions::FIRST_ON_LINE) && !place.is_first_on_line
        || condition.has(Conditions::AT_INPUT_START) && place.previous.is_some()
    {
        return Standing::Out;
    }
    match lookahead::all_hold(conditions, condition, &place.input[end..], place.is_whole, |len| {
        definition.note_reach(end + len)
    }) {
        Some(true) => {}
        Some(false) => return Standing::Out,
        None => return Standing::Undecided,
    }
    let is_guess = place.is_guess && condition.has(Conditions::READS_PARAMS);
    let guard = condition.guard.filter(|_| !is_guess).map(|guard| definition.run(Hook::Guard(guard), span, end));
    let declines = |finisher| definition.run(Hook::Finisher(finisher), span, end) == Some(Finish::Declined);
    match guard {
        Some(Some(Finish::Declined)) => Standing::Out,
        _ if condition.has(Conditions::MAY_DECLINE) && special.finisher.is_some_and(declines) => Standing::Out,
        Some(None) => Standing::Unsure,
        _ if is_guess || condition.has(Conditions::CONTEXTUAL) => Standing::Contextual,
        _ => Standing::Ordinary,
    }
}
