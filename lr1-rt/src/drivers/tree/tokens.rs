//! The tree of the tokens of a user's lexer.

use alloc::vec::Vec;

use super::{Log, RawTree, Shaped};
use crate::base::{LexError, Terminal, Token, TokenSource};
use crate::drivers::{repair, whole};
use crate::engine::{States, Tables};
use crate::tables::{Repairs, State};

/// With `repairs` it repairs each error, and otherwise it stops at the first that no `error` alternative takes. A root
/// that is no sentence has the kind `root`.
#[inline(always)]
pub fn tree_of_tokens<T: Tables, S: Shaped, E, const N: usize>(
    tables: T,
    start: State,
    mut tokens: impl TokenSource<E, Payload: Default>,
    repairs: Option<&Repairs<'_>>,
    (shaped, root): (S, S::Kind),
) -> RawTree<S::Kind, E> {
    let (mut log, all) = (Log::new(shaped), &mut Vec::new());
    let (is_accepted, errors) = match repairs {
        Some(repairs) => {
            let recovery = repair::recover::<_, _, _, N>(tables, start, Logged(&mut tokens, all), 0, repairs, &mut log);
            (recovery.has_value, recovery.errors)
        }
        None => {
            let result = whole::parse(tables, start, &mut States::<N, _>::new(), Logged(&mut tokens, all), &mut log);
            (result.is_ok(), log.errors.drain(..).chain(result.err()).map(|error| (error, None)).collect())
        }
    };
    let mut tree = log.into_tree_of(Logged(&mut tokens, all), root, is_accepted);
    tree.errors.extend(errors);
    tree
}

impl<S: Shaped, E> Log<S, E> {
    /// The tree, once a parse has taken some or all from `tokens`.
    pub(crate) fn into_tree_of<F>(
        mut self,
        mut tokens: Logged<'_, impl TokenSource<F>>,
        root: S::Kind,
        is_accepted: bool,
    ) -> RawTree<S::Kind, E> {
        while tokens.next(|_| true).0.terminal != Terminal::END {}
        let len = tokens.1.iter().map(|token| token.span.end).max().unwrap_or(0);
        RawTree::if_too_long(self.shaped, len, root).unwrap_or_else(|| {
            tokens.1.iter().for_each(|&token| self.gaps.add_token(token));
            RawTree::of_log(self, len, (!is_accepted).then_some(root)).0
        })
    }
}

/// A source of tokens, and a list of all that it has given.
#[derive(Debug)]
pub struct Logged<'a, S>(pub &'a mut S, pub &'a mut Vec<Token>);

impl<E, S: TokenSource<E>> TokenSource<E> for Logged<'_, S> {
    type Payload = S::Payload;

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> (Token, S::Payload) {
        let next = self.0.next(can_take);
        self.1.push(next.0);
        next
    }

    fn fault(&mut self) -> LexError<E> {
        self.0.fault()
    }
}
