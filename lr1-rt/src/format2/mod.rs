//! All that generated modules of format 2 name. It is not for hand-written code.
//!
//! A module implements [`Grammar`] and [`Actions`], builds its tables with `const` functions, and calls the entry
//! functions of [`Runtime`] and of the push parsers. It never sees a field of the engine or of a table, so both can
//! change behind this module. Users check modules in, so a released item keeps its signature; new ones can be added.

mod grammar;
mod hooks;
mod parser;
mod push;
#[cfg(feature = "alloc")]
mod recover;
mod tables;
mod tree;
#[cfg(feature = "alloc")]
mod view;

#[cfg(feature = "alloc")]
pub use alloc::{collections::VecDeque, vec::Vec};
// A grammar's `use` lines may hide the prelude, and its crate may be `no_std`.
pub use core::default::Default;
pub use core::option::Option::{self, None, Some};
pub use core::result::Result::{self, Err, Ok};

pub use self::grammar::{Actions, Grammar, TextGrammar};
pub use self::hooks::{FollowingActions, SharedActions, finish, guard};
pub use self::parser::{Runtime, StackMemory, own_tokens, own_tokens_following_actions, prefix};
pub use self::push::{Chunk, TextParser, TokenParser};
#[cfg(feature = "alloc")]
pub use self::recover::{Repairs, spelling};
pub use self::tables::*;
pub use self::tree::{Shape, TreeGrammar};
#[cfg(feature = "alloc")]
pub use self::view::{children, finished_kind, optional_child, required};
// What actions keep their values in, and get at text, errors and `%param`s with.
pub use crate::base::{Finish, Hook, InlineStack, Span, Stack, saturating_len, stack_mismatch};
#[cfg(feature = "alloc")]
pub use crate::engine::Forking;
pub use crate::engine::NoForks;
pub use crate::errors::{ActionError, Error};
pub use crate::lexer::{WithLayout, WithoutLayout, no_params, payload};
#[cfg(feature = "alloc")]
pub use crate::values::KeptTokens;
pub use crate::values::{ActionResult, Convert, First, Input, Locations, Param, PassParam, Spans};

/// `Clone::clone`, which a grammar's `use` lines may hide. As a method, it would copy a reference to a type that lacks it.
#[inline(always)]
pub fn clone<T: Clone>(value: &T) -> T {
    value.clone()
}
