//! Repairing a text, which can be read more than once.
//!
//! A missing closer or quote usually shows long after its place. So the edits are first planned with no actions, by
//! passes that may go back, and the actions then run once on the edited text.
//!
//! | module | does |
//! | --- | --- |
//! | [`planner`] | goes through the text, and at each error adds the best edits to a [`plan`] |
//! | [`pass`] | parses the text with some edits; it can be copied to go back or to try others |
//! | [`indentation`] | counts the lines whose indentation disagrees with the pairs that are open |
//! | [`mend`] | repairs a broken string, or a character that looks like another |
//! | [`candidates`] | proposes edits before an error |
//! | [`race`] | tries them all side by side, and beside the repair at the error itself |
//! | [`revert`] | in a reparse, takes a change back that nothing else repairs soon |
//! | [`habits`] | decides a tie by what is usual in this text |

mod candidates;
mod habits;
mod indentation;
mod mend;
mod pass;
mod plan;
mod planner;
mod race;
mod revert;

use alloc::vec::Vec;

pub(crate) use self::pass::{Gap, Pass, next_token};
pub(crate) use self::plan::{Plan, Repaired};
pub(crate) use self::planner::{HORIZON_BYTES, Horizon, error_at};
use super::until_failure::UntilFailure;
use crate::base::{Evidence, Span, Terminal, TokenSource};
use crate::drivers::token;
use crate::engine::{Actions, NoActions, Parser, Position, States, Stop, Tables};
use crate::errors::{Change, RawRecovery};
use crate::lexer::{Lexer, LexerDefinition};
use crate::tables::{Repairs, State};
use crate::tree::history::Goal;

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
    let states = &mut States::<N, _>::new();
    let plan = match is_sentence(tables, start, states, lexer.clone()) {
        true => Plan::for_sentence(),
        false => {
            let pass = Pass::resume(tables, States::<N, _>::new(), Position::start(start), lexer.clone(), Goal::NONE);
            Plan::of_text(pass, repairs)
        }
    };

    let (mut parser, mut actions) = (Parser::new(tables, start, states), UntilFailure::new(actions));
    let (mut applied, mut of_actions) = (0, Vec::new());
    for _ in 0..plan.tokens {
        let can_take = |terminal| parser.reborrow().can_take(terminal);
        let (mut token, edit) = next_token(&mut lexer, &plan.edits, &mut applied, repairs, can_take, |_| {});
        // A string that lacks its closing quote would break the promise of its pattern, so the actions get an inserted one.
        if edit.is_some_and(|edit| matches!(edit.change, Change::Close(_))) {
            token.span = Span::new(token.span.start, token.span.start);
        }
        let result = token::feed(&mut parser, (token, ()), |_| Evidence::default(), false, &mut actions);
        if let Some(error) = actions.take_ambiguity::<T>() {
            of_actions.push((applied, error));
        }
        if let Some(error) = actions.take_failure() {
            of_actions.push((applied, error));
        }
        if result.is_err() {
            break;
        }
    }
    RawRecovery { has_value: plan.is_accepted && !actions.has_failed, errors: plan.into_errors(of_actions) }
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
