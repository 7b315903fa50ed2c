//! Building a lossless tree.
//!
//! | module | does |
//! | --- | --- |
//! | [`text`], [`tokens`] | run the parser, on a text or on the tokens of a user's lexer |
//! | [`log`], [`gaps`] | write down its steps, and what lies between its tokens |
//! | [`layout`], [`writer`] | turn those into the tree's entries, and put these in chunks |

mod gaps;
pub(super) mod layout;
mod log;
pub(crate) mod text;
mod tokens;
mod writer;

use alloc::boxed::Box;
use alloc::vec::Vec;

use self::layout::Layout;
pub(crate) use self::log::Log;
use self::log::MOST_BYTES;
pub use self::text::TextParser;
pub use self::tokens::{Logged, tree_of_tokens};
use super::repair::text::Repaired;
use crate::base::{Span, Terminal, Token};
use crate::errors::{Error, RawError};
use crate::tables::{Repairs, Shape, Vocabulary};
use crate::tree::history::{Checkpoint, History};
use crate::tree::store::Store;
use crate::tree::{Node, Tree};

/// What has a grammar's [`Shape`]: a type that stands for a module's constants, or a table in memory.
pub trait Shaped: Copy {
    /// The enum `SyntaxKind`.
    type Kind: Copy;

    /// The name of each field.
    const FIELD_NAMES: &'static [&'static str] = &[];

    /// The table.
    fn shape(&self) -> &Shape<'_, Self::Kind>;
}

impl<K: Copy> Shaped for Shape<'_, K> {
    type Kind = K;

    #[inline(always)]
    fn shape(&self) -> &Shape<'_, K> {
        self
    }
}

pub(super) fn is_too_long(len: usize) -> bool {
    len as u64 > u64::from(MOST_BYTES)
}

/// A [`Tree`] whose errors have no words.
pub struct RawTree<K, E> {
    pub(crate) store: Store<K>,
    pub(crate) errors: Vec<Repaired<E>>,
    pub(crate) history: Option<Box<History>>,
}

impl<K: Copy, E> RawTree<K, E> {
    /// The tree for the log of an input of `len` bytes. If the parse has failed, the root has the kind `unfinished`.
    pub(crate) fn of_log<S: Shaped<Kind = K>>(
        log: Log<S, E>,
        len: usize,
        unfinished: Option<K>,
    ) -> (Self, Vec<Checkpoint>) {
        let mut store = Store::new(log.shaped.shape().error(), S::FIELD_NAMES);
        let mut layout = Layout::of_root(log.shaped, len, unfinished);
        layout.prepend(log);
        let (chunks, checkpoints) = layout.finish(0);
        store.splice(0..0, chunks, 0);
        store.is_finished = unfinished.is_none();
        (Self { store, errors: Vec::new(), history: None }, checkpoints)
    }

    /// If an input of `len` bytes is too long, a tree that has it as one `Error` leaf.
    pub(crate) fn if_too_long(shaped: impl Shaped<Kind = K>, len: usize, root: K) -> Option<Self> {
        let limit = is_too_long(len).then_some(MOST_BYTES as usize)?;
        let mut log = Log::new(shaped);
        log.gaps.add_token(Token { terminal: Terminal::INVALID, span: Span::new(0, len) });
        let errors = alloc::vec![(RawError::too_long(Span::new(limit, len), limit), None)];
        Some(Self { errors, ..Self::of_log(log, len, Some(root)).0 })
    }

    /// As [`Tree::root`].
    pub fn root(&self) -> Node<'_, K> {
        Node::root_of(&self.store)
    }

    /// The tree as users get it. `input` is the tokens' text, or is empty if they have none.
    pub(crate) fn into_public(
        self,
        input: &[u8],
        vocabulary: Vocabulary<'static>,
        repairs: Option<&Repairs<'static>>,
    ) -> Tree<K, E> {
        let mut tree = Tree { store: self.store, errors: Vec::new(), repairs: Vec::new(), history: self.history };
        tree.set_errors(self.errors, input, vocabulary, repairs);
        tree
    }
}

impl<K, E> Tree<K, E> {
    pub(crate) fn set_errors(
        &mut self,
        errors: Vec<Repaired<E>>,
        input: &[u8],
        vocabulary: Vocabulary<'static>,
        repairs: Option<&Repairs<'static>>,
    ) {
        for (error, repair) in errors {
            let public =
                repair.as_ref().zip(repairs).map(|(it, repairs)| it.to_public(&error, input, vocabulary, repairs));
            self.repairs.push(public);
            self.errors.push(Error::new(error, vocabulary));
            if let Some(history) = &mut self.history {
                history.repairs.push(repair);
            }
        }
    }
}
