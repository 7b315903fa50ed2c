//! Repairing a text, which can be read more than once.
//!
//! A missing closer or quote usually shows long after its place. So the edits are first planned with no actions, by
//! passes that may go back, and the actions then run once on the edited text.
//!
//! | module | does |
//! | --- | --- |
//! | [`plan`] | goes through the text, and at each error commits the best edits |
//! | [`pass`] | parses the text with some edits; it can be copied to go back or to try others |
//! | [`indentation`] | counts the lines whose indentation disagrees with the pairs that are open |
//! | [`mend`] | repairs a broken string, or a character that looks like another |
//! | [`candidates`] | proposes edits before an error |
//! | [`race`] | tries them all side by side, and beside the repair at the error itself |
//! | [`habits`] | decides a tie by what is usual in this text |

mod candidates;
mod habits;
mod indentation;
mod mend;
mod pass;
mod plan;
mod race;

use alloc::vec::Vec;

pub(crate) use self::pass::Gap;
use self::pass::next_token;
use self::plan::Plan;
use super::until_failure::UntilFailure;
use crate::base::{Evidence, Span, Terminal, TokenSource};
use crate::drivers::token;
use crate::engine::{Actions, NoActions, Parser, States, Stop, Tables};
use crate::errors::{Change, RawRecovery, RawRepair};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Repairs, State};

/// Parses the text of `lexer` from the state `start`, with at most `N` symbols on the stack, and repairs each error.
pub fn recover_text<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    tables: T,
    start: State,
    mut lexer: Lexer<'_, L, M>,
    repairs: &Repairs<'_>,
    actions: &mut impl Actions<(), E>,
) -> RawRecovery<E> {
    // No plan can be made before the actions have run, if the tokens depend on them.
    if L::FOLLOWS_ACTIONS {
        let len = lexer.input().len();
        return super::recover::<_, _, _, N>(tables, start, lexer, len, repairs, actions);
    }
    recover_with_gaps::<_, _, _, N, M>(tables, start, &mut lexer, repairs, actions, None::<fn(Gap)>)
}

/// As [`recover_text`]. The lexer is left behind the last token that the parser took.
///
/// `gaps` hears of what lies between the tokens. If there is no such listener, the actions are taken to read the tokens'
/// texts. A string that lacks its closing quote would break the promise of its pattern, so they get an inserted one.
pub(crate) fn recover_with_gaps<T: Tables, L: LexerDefinition, E, const N: usize, const M: usize>(
    tables: T,
    start: State,
    lexer: &mut Lexer<'_, L, M>,
    repairs: &Repairs<'_>,
    actions: &mut impl Actions<(), E>,
    mut gaps: Option<impl FnMut(Gap)>,
) -> RawRecovery<E> {
    let states = &mut States::<N, _>::new();
    let Plan { errors, edits, owners, tokens, is_accepted } = match is_sentence(tables, start, states, lexer.clone()) {
        true => Plan::for_sentence(),
        false => plan::make::<_, _, _, N, M>(tables, start, lexer.clone(), repairs),
    };

    let (mut parser, mut actions) = (Parser::new(tables, start, states), UntilFailure::new(actions));
    // Each error that the actions meet, with the number of syntax errors before it.
    let (mut applied, mut of_actions) = (0, Vec::new());
    for _ in 0..tokens {
        let can_take = |terminal| parser.reborrow().can_take(terminal);
        let hear = |gap| gaps.iter_mut().for_each(|listener| listener(gap));
        let (mut token, edit) = next_token(lexer, &edits, &mut applied, repairs, can_take, hear);
        if gaps.is_none() && edit.is_some_and(|edit| matches!(edit.change, Change::Close(_))) {
            token.span = Span::new(token.span.start, token.span.start);
        }
        let result = token::feed(&mut parser, (token, ()), |_| Evidence::default(), false, &mut actions);
        let mut report = |error| of_actions.push((owners[..applied].last().map_or(0, |owner| owner + 1), error));
        if let Some(error) = actions.take_ambiguity::<T>() {
            report(error);
        }
        if let Some(error) = actions.take_failure() {
            report(error);
        }
        if result.is_err() {
            break;
        }
    }

    let no_edits = |is_fallback| RawRepair { edits: Vec::new(), is_fallback };
    let mut errors: Vec<_> =
        errors.into_iter().map(|(error, is_fallback)| (error, is_fallback.map(no_edits))).collect();
    for (edit, owner) in edits.into_iter().zip(owners) {
        errors[owner].1.iter_mut().for_each(|repair| repair.edits.push(edit));
    }
    if !of_actions.is_empty() {
        let mut numbered = Vec::from_iter(of_actions.into_iter().map(|(before, error)| (before, (error, None))));
        numbered.extend(errors.drain(..).enumerate());
        numbered.sort_by_key(|&(before, _)| before);
        errors.extend(numbered.into_iter().map(|(_, error)| error));
    }
    RawRecovery { has_value: is_accepted && !actions.has_failed, errors }
}

/// Most texts have no error, and this is much quicker than planning.
fn is_sentence<T: Tables, const N: usize>(
    tables: T,
    start: State,
    states: &mut States<N, T::Forking>,
    mut tokens: impl TokenSource<()>,
) -> bool {
    let mut parser = Parser::new(tables, start, states);
    loop {
        let (token, _) = tokens.next(|terminal: Terminal| parser.reborrow().can_take(terminal));
        if let Err(stop) = parser.feed::<(), ()>(token, (), &mut NoActions) {
            return matches!(stop, Stop::Accepted);
        }
    }
}
